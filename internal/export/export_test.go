package export

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forge-studio/internal/scan"
	"forge-studio/internal/testtool"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

// The patient in this scan is Phantom^Simulated.
const scanPath = "../../testdata/scans/vd-oblique/scan.dat"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// output is an image of a job. Every voxel of frame n is n + 1.
type output struct {
	name, sidecar string
	frames        int
	frameSeconds  float64
}

func request(t *testing.T, outputs ...output) Request {
	dir := t.TempDir()
	req := Request{ScanPath: scanPath, Description: "cartesian-fft", OutputDir: filepath.Join(t.TempDir(), "study [1]")}
	for _, o := range outputs {
		v := volume.New([4]int{4, 4, 2, max(o.frames, 1)}, volume.Affine{{1}, {1: 1}, {2: 2}})
		v.FrameSeconds = o.frameSeconds
		for i := range v.Data {
			v.Data[i] = float32(i/32 + 1)
		}
		path := filepath.Join(dir, o.name)
		must(0, nifti.Write(path+".nii", v))
		if req.Images = append(req.Images, path+".nii"); o.sidecar != "" {
			must(0, os.WriteFile(path+".json", []byte(o.sidecar), 0o600))
			req.Images = append(req.Images, path+".json")
		}
	}
	return req
}

func imageNames(root string, paths []string) (names []string) {
	for _, path := range paths {
		if nifti.IsName(path) {
			names = append(names, nifti.TrimExtension(filepath.ToSlash(must(filepath.Rel(root, path)))))
		}
	}
	return names
}

func readJSON(path string) (values map[string]any) {
	must(0, json.Unmarshal(must(os.ReadFile(path)), &values))
	return values
}

func checkNameless(t *testing.T, paths []string) {
	t.Helper()
	for _, path := range paths {
		if bytes.Contains(bytes.ToLower(append(must(os.ReadFile(path)), path...)), []byte("phantom")) {
			t.Errorf("%s names the patient", path)
		}
	}
}

var careless = []output{
	{name: "scan_mag", sidecar: `{"ProtocolName": "gre_PHANTOM2", "PatientID": 7, "EchoTime": 0.005,
		"Header": {"Notes": ["of Phantom^Simulated"], "Coils": 2}}`},
	{name: "phantom_map"},
}

func TestDICOMHasThePatientUnlessAnonymised(t *testing.T) {
	req := request(t, careless...)
	named := must(DICOM(req))
	req.Anonymize, req.Subject = true, "P07"
	anonymous := must(DICOM(req))
	checkNameless(t, anonymous)

	const summary = `
import sys, pydicom
files = [pydicom.dcmread(path) for path in sys.argv[1:]]
print(len({d.StudyInstanceUID for d in files}), len({d.SeriesInstanceUID for d in files}))
for d in files[::2]:
    print(d.SeriesNumber, d.PatientName, d.get("PatientIdentityRemoved"), d.EchoTime, d.RepetitionTime, d.SeriesDescription)`
	const want = `2 4
1001 Phantom^Simulated None 5 20 gre_PHANTOM2 cartesian-fft mag
1002 Phantom^Simulated None 5 20 simulated cartesian-fft phantom_map
1003 P07 YES 5 20 cartesian-fft mag
1004 P07 YES 5 20 simulated cartesian-fft
`
	if got := string(testtool.Python(t, slices.Concat([]string{"-c", summary}, named, anonymous)...)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestBIDSNeverHasThePatient(t *testing.T) {
	paths := must(BIDS(request(t, careless...)))
	checkNameless(t, paths)
	if values := readJSON(paths[1]); values["PatientID"] != nil || values["EchoTime"] != 0.005 || values["Header"].(map[string]any)["Coils"] != 2.0 {
		t.Errorf("the sidecar is %v", values)
	}
}

func TestIdentity(t *testing.T) {
	id := identityOf(scan.Subject{Name: "Li^Ann", ID: "A-1234", BirthDate: "19700102"})
	for text, personal := range map[string]bool{
		"ann li": true, "scan_a1234": true, "born 1970-01-02": true, "19700102": true, "linear channel": false, "t1_1234": false,
	} {
		if (id.clean(text) == "") != personal {
			t.Errorf("%q gives %q", text, id.clean(text))
		}
	}
}

func TestBIDSLayouts(t *testing.T) {
	const anat, fft = "sub-01/anat/sub-01_acq-simulated_rec-cartesianfft_", "_rec-cartesianfft_run-1_"
	for name, c := range map[string]struct {
		outputs []output
		want    []string
		// The last image starts with the value of this frame, and has these values in its sidecar.
		frame  float32
		values map[string]any
	}{
		"phase": {
			[]output{{name: "scan_mag", sidecar: `{"FlipAngle": 9}`}, {name: "scan_phs"}},
			[]string{anat + "run-1_part-mag_T1w", anat + "run-1_part-phase_T1w"}, 1, map[string]any{"Units": "rad", "FlipAngle": 9.0},
		},
		"mask": {
			[]output{{name: "scan_mag"}, {name: "scan_brain_mask"}},
			[]string{anat + "run-1_T1w", "derivatives/forge-studio/" + anat + "run-1_desc-brain_mask"}, 1, nil,
		},
		"echoes": {
			[]output{{name: "scan_mag", frames: 2, sidecar: `{"EchoTime": [0.004, 0.009]}`}},
			[]string{anat + "run-1_echo-1_MEGRE", anat + "run-1_echo-2_MEGRE"}, 2, map[string]any{"EchoTime": 0.009},
		},
		"repeats": {[]output{{name: "scan_mag", frames: 2}}, []string{anat + "run-1_T1w", anat + "run-2_T1w"}, 2, nil},
		"fMRI": {
			[]output{{name: "scan_mag", frames: 3, frameSeconds: 2, sidecar: `{"ProtocolName": "task-rest_2mm"}`}},
			[]string{"sub-01/func/sub-01_task-rest_acq-taskrest2mm" + fft + "bold"}, 1, map[string]any{"TaskName": "rest", "RepetitionTime": 2.0},
		},
	} {
		req := request(t, c.outputs...)
		if got := imageNames(req.OutputDir, must(BIDS(req))); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
			continue
		}
		last := filepath.Join(req.OutputDir, c.want[len(c.want)-1])
		if got := must(nifti.Read(last + ".nii.gz")).Data[0]; got != c.frame {
			t.Errorf("%s: the last image holds frame %v", name, got)
		}
		for key, want := range c.values {
			if got := readJSON(last + ".json")[key]; got != want {
				t.Errorf("%s: %s is %v", name, key, got)
			}
		}
		if values := readJSON(filepath.Join(req.OutputDir, "dataset_description.json")); values["Name"] != "study [1]" || values["BIDSVersion"] == nil {
			t.Errorf("%s: the description is %v", name, values)
		}
	}
}

func TestBIDSKeepsEarlierExports(t *testing.T) {
	req := request(t, output{name: "scan_mag"})
	must(BIDS(req))
	description := filepath.Join(req.OutputDir, "dataset_description.json")
	must(0, os.WriteFile(description, []byte(`{"Name": "mine"}`), 0o600))
	unlabelled := must(BIDS(req))
	req.Subject = "sub-01"
	if again := must(BIDS(req)); !strings.Contains(again[0], "sub-01_") || !strings.Contains(again[0], "_run-2_") ||
		!strings.Contains(unlabelled[0], "sub-02_") || readJSON(description)["Name"] != "mine" {
		t.Errorf("got %q and %q", unlabelled, again)
	}
}

func TestRefusalsWriteNothing(t *testing.T) {
	for want, c := range map[string]struct {
		export func(Request) ([]string, error)
		change func(*Request)
	}{
		"no NIfTI image":      {BIDS, func(r *Request) { r.Images = []string{"sum.npy"} }},
		"gone.nii":            {DICOM, func(r *Request) { r.Images = append(r.Images, "gone.nii") }},
		"subject label":       {BIDS, func(r *Request) { r.Subject = "../x" }},
		"export anonymised":   {DICOM, func(r *Request) { r.ScanPath = "gone.dat" }},
		"not a readable JSON": {BIDS, func(r *Request) { must(0, os.WriteFile(r.Images[1], []byte("null"), 0o600)) }},
	} {
		req := request(t, output{name: "scan_mag", sidecar: "{}"})
		c.change(&req)
		_, err := c.export(req)
		if _, statErr := os.Stat(req.OutputDir); err == nil || !strings.Contains(err.Error(), want) || statErr == nil {
			t.Errorf("got %v, want %q and no folder", err, want)
		}
	}
}

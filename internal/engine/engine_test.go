package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

func scanFile(name string) string { return filepath.Join("..", "..", "testdata", "scans", name) }

// outcome is what a run wrote to stderr.
type outcome struct {
	exitLine
	lines []string
}

func (o outcome) has(parts ...string) bool {
	return slices.ContainsFunc(o.lines, func(line string) bool {
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(line, part) })
	})
}

func start(ctx context.Context, t *testing.T, module string, inputs []string, flags ...string) (o outcome) {
	t.Helper()
	args := []string{module, "--output", filepath.Join(t.TempDir(), "output.nii"), "--no-tui"}
	for _, input := range inputs {
		args = append(args, "--input", input)
	}
	var stderr bytes.Buffer
	code := run(ctx, append(args, flags...), newReporter(&stderr))
	o.lines = slices.Collect(strings.Lines(stderr.String()))
	if err := json.Unmarshal([]byte(o.lines[len(o.lines)-1]), &o.exitLine); err != nil || o.Type != "exit" || o.Code != code {
		t.Fatalf("code %d after %s", code, &stderr)
	}
	return o
}

func succeed(t *testing.T, module string, inputs []string, flags ...string) outcome {
	t.Helper()
	o := start(t.Context(), t, module, inputs, flags...)
	if o.Code != codeDone {
		t.Fatalf("%s: %s %s", module, o.Message, o.Stack)
	}
	return o
}

func readVolume(t *testing.T, path string) *volume.Volume {
	t.Helper()
	v, err := nifti.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// compare holds an image against the truth of a scan, after the best single scale factor.
func compare(t *testing.T, path, scan string, limit float64) {
	t.Helper()
	got, want := readVolume(t, path), readVolume(t, filepath.Join(filepath.Dir(scan), "truth.nii.gz"))
	for row := range want.Affine {
		for column, value := range want.Affine[row] {
			if got.Shape != want.Shape || math.Abs(got.Affine[row][column]-value) > 0.01 {
				t.Fatalf("%s: %v at %v, want %v at %v", scan, got.Shape, got.Affine, want.Shape, want.Affine)
			}
		}
	}
	var gg, gw, ww float64
	for i, w := range want.Data {
		gg, gw, ww = gg+float64(got.Data[i]*got.Data[i]), gw+float64(got.Data[i]*w), ww+float64(w*w)
	}
	if e := math.Sqrt(1 - gw*gw/gg/ww); !(e < limit) {
		t.Errorf("%s: error %.4f, limit %g", path, e, limit)
	}
}

func TestModulesReconstructFiles(t *testing.T) {
	for _, c := range []struct{ scan, calibration, module string }{
		{"plain/scan.h5", "", "cartesian-fft"},
		{"vd-oblique/scan.dat", "", "auto-reconstruct"},
		{"r3/scan.h5", "", "auto-reconstruct"},
		{"r3/scan.h5", "coil-compression", "cartesian-grappa"},
		{"r3/scan.h5", "coil-compression", "cartesian-sense"},
		{"r3/scan.h5", "espirit", "compressed-sensing"},
		{"r3/scan.h5", "espirit", "noncartesian-sense"},
		{"radial/scan.h5", "espirit", "noncartesian-sense"},
	} {
		inputs := []string{scanFile(c.scan)}
		if c.calibration != "" {
			inputs = append(succeed(t, c.calibration, inputs).OutputPaths, inputs...)
		}
		o := succeed(t, c.module, inputs, "--write_phase", "true")
		compare(t, o.OutputPaths[0], scanFile(c.scan), 0.05)
		if len(o.OutputPaths) != 3 || filepath.Base(o.OutputPaths[2]) != "scan_phs.nii" || !o.has("image_preview", "axial") || o.has(`"warn"`) {
			t.Errorf("%+v: %v", c, o.lines)
		}
		if o.has("Estimating coil maps") && c.calibration == "espirit" {
			t.Errorf("%+v: the maps were estimated twice", c)
		}
	}
}

func TestForgeSenseWritesFORGEsNames(t *testing.T) {
	o := succeed(t, "forgeSense", []string{scanFile("radial/scan.h5")}, "--fourier_transform", "nufft", "--beta", "1e-3", "--time_segments", "1", "--novel", "1", "-2")
	for i, suffix := range []string{"mag", "phs"} {
		if name := filepath.Base(o.OutputPaths[i]); name != "img_Slice0_Rep0_Avg0_Echo0_Phase0_"+suffix+".nii" {
			t.Errorf("wrote %s", name)
		}
	}
	compare(t, o.OutputPaths[0], scanFile("radial/scan.h5"), 0.05)
	if !o.has("metrics", "error_norm", "penalty") || !o.has(`"warn"`, "no parameter novel") {
		t.Error(o.lines)
	}
}

func TestTheSidecarHasBIDSValuesAndNoPatient(t *testing.T) {
	o := succeed(t, "cartesian-fft", []string{scanFile("vd-oblique/scan.dat")})
	text, err := os.ReadFile(o.OutputPaths[1])
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`"RepetitionTime": 0.02,`, `"EchoTime": 0.005,`, `"ImagingFrequency": 123.2,`, `"SliceThickness": 4,`, `"SpacingBetweenSlices": 5,`} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("no %s in %s", want, text)
		}
	}
	if bytes.Contains(text, []byte("Phantom")) || o.has("Phantom") {
		t.Error("the patient's name was written")
	}
}

func TestMasking(t *testing.T) {
	image := succeed(t, "cartesian-fft", []string{scanFile("plain/scan.h5")}).OutputPaths
	mask := succeed(t, "brain-mask", image, "--auto_method", "otsu").OutputPaths
	masked, skipped := succeed(t, "apply-mask", append(mask, image...)), succeed(t, "apply-mask", image)
	whole, brain := readVolume(t, image[0]).Data, readVolume(t, masked.OutputPaths[0]).Data
	if centre := 16*32 + 16; filepath.Base(mask[0]) != "scan_brain_mask.nii" || whole[0] == 0 || brain[0] != 0 || brain[centre] != whole[centre] || len(masked.OutputPaths) != 3 {
		t.Errorf("%v gave %v", mask, masked.OutputPaths)
	}
	if !slices.Equal(readVolume(t, skipped.OutputPaths[0]).Data, whole) || !skipped.has("no mask") {
		t.Error("without a mask the image changed, or nobody was told")
	}
}

func TestWhatIsUnfitIsRefusedInOneSentence(t *testing.T) {
	plain, radial := []string{scanFile("plain/scan.h5")}, []string{scanFile("radial/scan.h5")}
	foreignMaps := succeed(t, "espirit", radial).OutputPaths
	for reason, o := range map[string]outcome{
		"no module":           start(t.Context(), t, "cartesian-ffft", plain),
		"needs --input":       start(t.Context(), t, "cartesian-fft", nil),
		"a text file":         start(t.Context(), t, "cartesian-fft", []string{scanFile("README.md")}),
		"one measurement":     start(t.Context(), t, "cartesian-fft", plain, "--measurement", "2"),
		"true or false":       start(t.Context(), t, "cartesian-fft", plain, "--whiten", "perhaps"),
		"from 1 to 1000":      start(t.Context(), t, "cartesian-sense", plain, "--iterations", "-1"),
		"whole number":        start(t.Context(), t, "cartesian-sense", plain, "--iterations", "1.5"),
		"one of wavelet, tv":  start(t.Context(), t, "compressed-sensing", plain, "--penalty", "l0"),
		"calibrate this scan": start(t.Context(), t, "cartesian-sense", append(foreignMaps, plain...)),
		"they must agree":     start(t.Context(), t, "espirit", plain, "--calibration", radial[0]),
		"noncartesian-sense":  start(t.Context(), t, "cartesian-fft", radial),
		"needs the array":     start(t.Context(), t, "forgePcSense", radial),
		"needs a NIfTI image": start(t.Context(), t, "brain-mask", plain),
		"with a trajectory":   start(t.Context(), t, "forgeSense", plain),
	} {
		if o.Code != codeUnfit || !strings.Contains(o.Message, reason) || strings.Contains(o.Message, "\n") {
			t.Errorf("%s: code %d, %q", reason, o.Code, o.Message)
		}
	}
}

// fragile panics inside a worker, as a fault of ours would.
type fragile struct{ last []byte }

func (f *fragile) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("image_preview")) {
		panic("broken")
	}
	f.last = slices.Clone(line)
	return len(line), nil
}

func TestCancellationAndPanicsEndInAnExitLine(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plain := []string{scanFile("plain/scan.h5")}
	if o := start(ctx, t, "cartesian-fft", plain); o.Code != codeFailed || !strings.Contains(o.Message, "cancelled") {
		t.Errorf("%+v", o.exitLine)
	}
	var stderr fragile
	var exit exitLine
	code := Main([]string{"cartesian-fft", "--input", plain[0], "--output", filepath.Join(t.TempDir(), "output.nii")}, &stderr)
	if err := json.Unmarshal(stderr.last, &exit); err != nil || code != codeFailed || !strings.Contains(exit.Stack, "fragile") || strings.Contains(exit.Message, "goroutine") {
		t.Errorf("code %d after %s", code, stderr.last)
	}
}

func TestPreviewsHaveAnteriorOrSuperiorAtTheTop(t *testing.T) {
	v := volume.New([4]int{4, 4, 4, 1}, volume.Affine{{0, 0, 1}, {-1}, {0, 1}}) // x runs posterior, y superior
	for i := range v.Data {
		v.Data[i] = float32(3 - i%4 + i/4%4)
	}
	var names []string
	for _, p := range planes(v) {
		if names = append(names, p.Name); p.Data[0] <= p.Data[len(p.Data)-p.Width] {
			t.Errorf("%s is upside down: %v", p.Name, p.Data)
		}
	}
	if !slices.Equal(names, []string{"sagittal", "axial", "coronal"}) {
		t.Error(names)
	}
}

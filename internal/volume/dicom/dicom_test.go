package dicom

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"forge-studio/internal/testtool"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// numbered gives each voxel a value of its own: scale times (its index + 0.5).
func numbered(shape [4]int, degrees float64, spacing [3]float64, scale float32) *volume.Volume {
	affine := volume.Affine{{3: -91.3}, {3: 120.7}, {3: -44.1}}
	for axis, step := range []r3.Vec{{X: spacing[0]}, {Y: spacing[1]}, {Z: spacing[2]}} {
		step = r3.Rotate(step, degrees*math.Pi/180, r3.Vec{X: 1, Y: 1.2, Z: 0.9})
		affine[0][axis], affine[1][axis], affine[2][axis] = step.X, step.Y, step.Z
	}
	v := volume.New(shape, affine)
	for i := range v.Data {
		v.Data[i] = scale * (float32(i) + 0.5)
	}
	return v
}

func place(v *volume.Volume, i int) (p r3.Vec, frame int) {
	p = r3.Vec{X: v.Affine[0][3], Y: v.Affine[1][3], Z: v.Affine[2][3]}
	for axis := range 3 {
		step := v.Affine.Column(axis)
		p, i = r3.Add(p, r3.Scale(float64(i%v.Shape[axis]), r3.Vec{X: step[0], Y: step[1], Z: step[2]})), i/v.Shape[axis]
	}
	return p, i
}

func convert(t *testing.T, dir string) []string {
	out := t.TempDir()
	testtool.Run(t, "dcm2niix", "-g", "i", "-z", "n", "-o", out, dir)
	return must(filepath.Glob(filepath.Join(out, "*.nii")))
}

func TestDcm2niixFindsEveryVoxelInItsPlace(t *testing.T) {
	for name, c := range map[string]struct {
		v *volume.Volume
		// unit is what one step of the index is worth in the files.
		unit float64
	}{
		"axial":        {numbered([4]int{9, 6, 4, 1}, 0, [3]float64{1.5, 2, 5}, 1), 1},
		"oblique":      {numbered([4]int{9, 6, 4, 1}, 31, [3]float64{21, 33, 15}, 1), 1},
		"left-handed":  {numbered([4]int{9, 6, 4, 1}, 31, [3]float64{-21, 33, 15}, 1), 1},
		"sagittal":     {numbered([4]int{8, 7, 5, 1}, 110, [3]float64{21, 33, -15}, 1), 1},
		"coronal":      {numbered([4]int{8, 7, 5, 1}, 250, [3]float64{21, 33, 15}, 1), 1},
		"single slice": {numbered([4]int{9, 6, 1, 1}, 31, [3]float64{21, 33, 4}, 1), 1},
		"4-D":          {numbered([4]int{9, 6, 4, 3}, 31, [3]float64{21, 33, -15}, 1), 1},
		"4-D slice":    {numbered([4]int{9, 6, 1, 3}, 31, [3]float64{21, 33, 4}, 1), 1},
		"negative":     {numbered([4]int{9, 6, 4, 1}, 0, [3]float64{1, 1, 1}, -0.01), -0.01},
		"tiny":         {numbered([4]int{9, 6, 4, 1}, 0, [3]float64{1, 1, 1}, 1e-9), 10},
	} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "series")
			must(Write(dir, c.v, Meta{Manufacturer: "Siemens", SeriesNumber: 1, ThicknessMm: 3, RepetitionMs: 2000, EchoMs: []float64{5}}))
			paths := convert(t, dir)
			if len(paths) != 1 {
				t.Fatalf("dcm2niix made %q", paths)
			}
			got := must(nifti.Read(paths[0]))
			if len(got.Data) != len(c.v.Data) || math.Abs(got.Affine.Spacing(2)-c.v.Affine.Spacing(2)) > 1e-3 {
				t.Fatalf("got %v under %v", got.Shape, got.Affine)
			}
			for i, value := range got.Data {
				index := float64(value)/c.unit - 0.5
				at, frame := place(got, i)
				want, wantFrame := place(c.v, int(math.Round(index)))
				if r3.Norm(r3.Sub(at, want)) > 0.01 || frame != wantFrame || math.Abs(index-math.Round(index)) > 0.02 {
					t.Fatalf("voxel %v lies at %v in frame %d, want %v in frame %d", index, at, frame, want, wantFrame)
				}
			}
		})
	}
}

func TestEchoesStayApart(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "series")
	must(Write(dir, numbered([4]int{4, 4, 3, 4}, 0, [3]float64{1, 1, 1}, 1), Meta{EchoMs: []float64{5, 10, 5, 10}}))
	if paths := convert(t, dir); len(paths) != 2 || must(nifti.ReadHeader(paths[1])).Shape != [4]int{4, 4, 3, 2} {
		t.Errorf("dcm2niix made %q", paths)
	}
}

const checkWithPydicom = `
import sys, pydicom
pydicom.config.settings.reading_validation_mode = pydicom.config.RAISE
files = [pydicom.dcmread(path) for path in sys.argv[1:]]
for d in files:
    for element in [*d.file_meta, *d]:
        assert element.VR in pydicom.datadict.dictionary_VR(element.tag), element
    assert d.ImageType[0] == "DERIVED" and d.SOPClassUID.name == "MR Image Storage"
    assert (d.PatientName, d.PatientID, d.PatientBirthDate, d.StudyDate) == ("M\u00fcller^\u674e", "a b", "", "20240206")
    assert d.SeriesDescription == "x" + "\u00e9" * 31
    assert list(d.ImageOrientationPatient) == [1, 0, 0, 0, 1, 0] and list(d.PixelSpacing) == [2, 1]
assert len({d.SOPInstanceUID for d in files}) == 2 and len({d.SeriesInstanceUID for d in files}) == 1
assert files[0].pixel_array.tolist() == [[5, 0, 0], [2, 1, 0]], files[0].pixel_array
`

func TestPydicomAndDcmtkParseOddValues(t *testing.T) {
	v := volume.New([4]int{3, 2, 2, 1}, volume.Affine{{1}, {1: 2}, {2: 3}})
	copy(v.Data, []float32{0, 1, 2, float32(math.NaN()), float32(math.Inf(1)), 5})
	paths := must(Write(filepath.Join(t.TempDir(), "series"), v, Meta{
		Study:       Study{PatientName: "Müller^李", PatientID: `a\b`, BirthDate: "xxxxxxxx", Date: "20240206", Sex: "?"},
		Description: "x" + strings.Repeat("é", 50), InversionMs: 900,
	}))
	testtool.Python(t, append([]string{"-W", "error::UserWarning", "-c", checkWithPydicom}, paths...)...)
	if dump := string(testtool.Run(t, "dcmdump", paths[0])); !strings.Contains(dump, "=MRImageStorage") || !strings.Contains(dump, "PixelData") {
		t.Errorf("dcmdump printed\n%s", dump)
	}
	testtool.Run(t, "dcm2pnm", "+Wi", "1", paths[0], filepath.Join(t.TempDir(), "slice.pgm"))
}

func TestRefusalsLeaveNothingBehind(t *testing.T) {
	parent := t.TempDir()
	dir, v := filepath.Join(parent, "series"), numbered([4]int{2, 2, 1, 1}, 0, [3]float64{1, 1, 1}, 1)
	must(Write(dir, v, Meta{}))
	if _, err := Write(dir, v, Meta{}); !errors.Is(err, fs.ErrExist) {
		t.Errorf("writing over a series gives %v", err)
	}
	v.Affine[0][1] = 0.3
	if _, err := Write(dir+"2", v, Meta{}); err == nil {
		t.Error("a sheared slice was written")
	}
	if entries := must(os.ReadDir(parent)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

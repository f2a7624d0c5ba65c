package nifti

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"forge-studio/internal/testtool"
	"forge-studio/internal/volume"
)

const checkWithNibabel = `
import glob, sys, nibabel, numpy
paths = glob.glob(sys.argv[1] + "/*")
assert len(paths) == 51, paths
for path in paths:
    image = nibabel.load(path)
    (qform, qcode), (sform, scode) = image.get_qform(coded=True), image.get_sform(coded=True)
    assert (qcode, scode) == ((0, 1) if "shear" in path else (1, 1)), path
    assert not qcode or abs(qform - sform).max() < 2e-4, (path, qform, sform)
    assert (sform[:3, 3] == [10, -20, 30]).all() and image.get_data_dtype() == "f4"
    assert (image.get_fdata().ravel("F") == numpy.arange(120)).all() and image.shape == (5, 4, 3, 2)
`

func TestNibabelReadsEveryAxisOrder(t *testing.T) {
	dir := t.TempDir()
	affines := map[string]volume.Affine{
		"shear.nii":        {{1, 0, 0.3}, {0, 1, 0}, {0, 0, 1}},
		"oblique.nii.gz":   qform{bcd: [3]float64{0.1, -0.5, 0.7}, spacing: [3]float64{1, 2, 3}, handedness: -1}.affine(),
		"half-turn.nii.gz": qform{bcd: [3]float64{0.6, 0.48, 0.64}, spacing: [3]float64{1, 1, 1}, handedness: 1}.affine(),
	}
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		for flips := range 8 {
			var a volume.Affine
			for axis, row := range order {
				a[row][axis] = float64((axis + 1) * (1 - 2*(flips>>axis&1)))
			}
			affines[fmt.Sprintf("%d%d-%d.nii", order[0], order[1], flips)] = a
		}
	}
	for name, a := range affines {
		a[0][3], a[1][3], a[2][3] = 10, -20, 30
		if err := Write(filepath.Join(dir, name), ramp([4]int{5, 4, 3, 2}, a)); err != nil {
			t.Fatal(err)
		}
	}
	testtool.Python(t, "-c", checkWithNibabel, dir)
}

const writeWithNibabel = `
import sys, nibabel, numpy
values = numpy.arange(120).reshape(5, 4, 3, 2, order="F")
affine = [[0, -2, 0, 10], [1, 0, 0, -20], [0, 0, -3, 30], [0, 0, 0, 1]]
for version, kind in enumerate((nibabel.Nifti1Image, nibabel.Nifti2Image), 1):
    for order, suffix in (("<", "nii"), (">", "nii.gz")):
        for dtype in "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8 c8 c16 scaled".split():
            data = values * (0.6 - 0.8j) if dtype[0] == "c" else values * 1.0 if dtype == "scaled" else values.astype(dtype)
            image = kind(data, numpy.array(affine, "f8"), kind.header_class(endianness=order))
            image.set_data_dtype("i2" if dtype == "scaled" else dtype)
            image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"an extension"))
            if dtype[0] == "u":
                image.set_qform(image.affine, 1)
                image.set_sform(None, 0)
            image.to_filename(f"{sys.argv[1]}/{version}-{dtype}.{suffix}")
`

func TestReadsWhatNibabelWrites(t *testing.T) {
	dir := t.TempDir()
	testtool.Python(t, "-c", writeWithNibabel, dir)
	paths, _ := filepath.Glob(filepath.Join(dir, "*"))
	if len(paths) != 52 {
		t.Fatalf("nibabel wrote %d files", len(paths))
	}
	for _, path := range paths {
		v, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if v.Shape != [4]int{5, 4, 3, 2} || distance(v.Affine, volume.Affine{{0, -2, 0, 10}, {1, 0, 0, -20}, {0, 0, -3, 30}}) > 1e-3 {
			t.Fatalf("%s is %v under %v", path, v.Shape, v.Affine)
		}
		for i, value := range v.Data {
			if !(math.Abs(float64(value)-float64(i)) < 0.01) {
				t.Fatalf("%s: voxel %d is %v", path, i, value)
			}
		}
	}
}

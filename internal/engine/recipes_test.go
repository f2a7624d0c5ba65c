package engine

import (
	"path/filepath"
	"slices"
	"testing"

	"forge-studio/internal/testtool"
)

func TestTrajectoryGoesBeforeACartesianHeader(t *testing.T) {
	radial, mislabelled := scanFile("radial/scan.h5"), filepath.Join(t.TempDir(), "scan.h5")
	testtool.Python(t, "-c", `import h5py, shutil, sys
with h5py.File(shutil.copyfile(*sys.argv[1:]), "r+") as f:
    f["dataset/xml"][0] = f["dataset/xml"][0].replace(b">radial<", b">cartesian<")`, radial, mislabelled)
	o := succeed(t, "cartesian-fft", []string{mislabelled})
	compare(t, o.OutputPaths[0], radial, 0.05)
	if !o.has(`"warn"`, "The header says Cartesian") {
		t.Errorf("no warning in %v", o.lines)
	}
}

func TestFastMRIIsCroppedToItsReconSpace(t *testing.T) {
	plain, converted := scanFile("plain/scan.h5"), filepath.Join(t.TempDir(), "fastmri.h5")
	testtool.Python(t, "-c", `import h5py, numpy, sys
with h5py.File(sys.argv[1]) as f, h5py.File(sys.argv[2], "w") as out:
    lines = [r["data"].view("c8").reshape(r["head"]["active_channels"], -1) for r in f["dataset/data"] if not r["head"]["flags"]]
    out["ismrmrd_header"], out["kspace"] = f["dataset/xml"][0], numpy.stack(lines, 2)[None]`, plain, converted)
	got := readVolume(t, succeed(t, "cartesian-fft", []string{converted}).OutputPaths[0])
	want := readVolume(t, succeed(t, "cartesian-fft", []string{plain}, "--whiten", "false").OutputPaths[0])
	if got.Shape != want.Shape || !slices.EqualFunc(got.Data, want.Data, func(a, b float32) bool { return max(a-b, b-a) < 1e-4 }) {
		t.Errorf("an image of %v differs from that of the same lines in ISMRMRD, of %v", got.Shape, want.Shape)
	}
}

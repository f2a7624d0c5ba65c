package engine

import (
	"path/filepath"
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

package coil

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/recon/team"
)

func TestACalibrationSurvivesItsFileAndACutOneIsRefused(t *testing.T) {
	mix := &linalg.Matrix{Rows: 1, Cols: 3, Data: phantom.Random(3, 1)}
	want, path := &Calibration{0.8, []Slice{{mix, Uniform()}, {mix, nil}}}, filepath.Join(t.TempDir(), "scan.coils")
	if err := want.Write(path); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("%+v, %v", got, err)
	}
	info, _ := os.Stat(path)
	for size := info.Size() - 1; size >= 0; size-- {
		if err := os.Truncate(path, size); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || errors.Is(err, ErrNotCalibration) != (size < int64(len(signature))) {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestCompressionKeepsTheComponentsWithSignal(t *testing.T) {
	solo := team.New(t.Context(), 1)
	data := linalg.Mul(&linalg.Matrix{Rows: 32, Cols: 11, Data: phantom.Random(32*11, 1)}, &linalg.Matrix{Rows: 11, Cols: 500, Data: phantom.Random(11*500, 1)})
	mix := Compress(solo, data, 0)
	if back := linalg.Mul(mix.Transposed().Conjugate(), linalg.Mul(mix, data)); mix.Rows != 11 || phantom.Distance(back.Data, data.Data) > 1e-4 {
		t.Errorf("%d virtual coils lose %g of the data", mix.Rows, phantom.Distance(back.Data, data.Data))
	}
}

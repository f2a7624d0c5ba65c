package mrd

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"forge-studio/internal/scan"
	"forge-studio/internal/testtool"
)

const plain = "../../../testdata/scans/plain/scan.h5"

type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openBytes(file []byte, measurement int) (*scan.Scan, error) {
	return Open(memoryFile{bytes.NewReader(file)}, int64(len(file)), scan.Options{Measurement: measurement})
}

func openPath(path string) *scan.Scan { return must(openBytes(must(os.ReadFile(path)), 0)) }

// content is all that a scan holds, apart from where it lies in the file.
type content struct {
	list    []scan.Acquisition
	samples [][]complex64
}

func readContent(s *scan.Scan) (c content, err error) {
	if c.list, err = s.Acquisitions(context.Background()); err != nil {
		return c, err
	}
	for i := range c.list {
		a := &c.list[i]
		samples := make([]complex64, a.Channels*a.Samples)
		if err := s.ReadSamples(a, samples); err != nil {
			return c, err
		}
		if err := s.ReadTrajectory(a, make([]float32, a.Samples*a.TrajectoryDims)); err != nil {
			return c, err
		}
		c.samples, a.Location = append(c.samples, samples), [4]int64{}
	}
	return c, nil
}

func makeVariants(t testing.TB) string {
	dir := t.TempDir()
	testtool.Python(t, "testdata/make_variants.py", plain, dir)
	return dir
}

func TestSamplesAndTrajectoriesAreThoseOfH5py(t *testing.T) {
	const path = "../../../testdata/scans/radial/scan.h5"
	want := strings.Fields(string(testtool.Python(t, "-c",
		"import h5py, sys; r = h5py.File(sys.argv[1])['dataset/data'][-1]; print(*r['data'], *r['traj'])", path)))
	s := openPath(path)
	list := must(s.Acquisitions(t.Context()))
	last := &list[len(list)-1]
	samples, k := make([]complex64, last.Channels*last.Samples), make([]float32, 2*last.Samples)
	if allocations := testing.AllocsPerRun(5, func() { must(0, s.ReadSamples(last, samples)) }); allocations > 0 {
		t.Errorf("ReadSamples allocates %v times", allocations)
	}
	must(0, s.ReadTrajectory(last, k))
	var got []float32
	for _, sample := range samples {
		got = append(got, real(sample), imag(sample))
	}
	if !slices.EqualFunc(append(got, k...), want, func(a float32, b string) bool { return a == float32(must(strconv.ParseFloat(b, 32))) }) {
		t.Error("the last record differs")
	}
	if h := s.Header; len(list) != 71 || last.Line != 54 || h.Shots != 55 || h.Channels != 4 || h.Trajectory != "radial" {
		t.Errorf("%d records, the last %+v, under %+v", len(list), last, h)
	}
}

func TestVariants(t *testing.T) {
	dir := makeVariants(t)
	variant := func(name string) *scan.Scan { return openPath(filepath.Join(dir, name+".h5")) }

	t.Run("the way of storing makes no difference", func(t *testing.T) {
		for name, flags := range map[string]string{
			"latest": "--latest", "packed": "--latest -f SHUF -f GZIP=4", "chunks": "-l dataset/data:CHUNK=5",
		} {
			testtool.Run(t, "h5repack", append(strings.Fields(flags), plain, filepath.Join(dir, "same-repack-"+name+".h5"))...)
		}
		original := openPath(plain)
		want, paths := must(readContent(original)), must(filepath.Glob(filepath.Join(dir, "same-*")))
		for _, path := range paths {
			s := openPath(path)
			s.Header.Measurements = original.Header.Measurements
			if !reflect.DeepEqual(s.Header, original.Header) || !reflect.DeepEqual(must(readContent(s)), want) {
				t.Errorf("%s differs", filepath.Base(path))
			}
		}
		if len(paths) != 9 {
			t.Errorf("compared %d files", len(paths))
		}
	})

	t.Run("refusals say why", func(t *testing.T) {
		paths := must(filepath.Glob(filepath.Join(dir, "bad-*")))
		for _, path := range paths {
			want := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "bad-"), ".h5")
			if _, err := openBytes(must(os.ReadFile(path)), 0); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
		if len(paths) != 9 {
			t.Errorf("tried %d files", len(paths))
		}
	})

	t.Run("converted EPI has its ramp", func(t *testing.T) {
		want := scan.Ramp{RampUp: 100, FlatTop: 300, RampDown: 90, Delay: 30, Duration: 448}
		if ramp := variant("epi").Header.Ramp; ramp == nil || *ramp != want || variant("siemens").Header.Ramp != nil {
			t.Errorf("got %+v", ramp)
		}
	})

	t.Run("flags give roles", func(t *testing.T) {
		want := []scan.Role{scan.Imaging, scan.Noise, scan.Calibration, scan.Imaging | scan.Calibration, scan.Imaging, 0, scan.PhaseCorrection, 0}
		list := must(variant("flags").Acquisitions(t.Context()))
		if !slices.EqualFunc(list, want, func(a scan.Acquisition, r scan.Role) bool { return a.Role == r }) || !list[4].Reversed || list[3].Reversed {
			t.Errorf("got %+v", list)
		}
	})

	t.Run("Siemens data is conjugated unless it has maps", func(t *testing.T) {
		if h := variant("siemens").Header; !h.Conjugated || h.Subject.Name != "Müller" || h.Subject.BirthDate != "19700102" {
			t.Errorf("got %+v", h)
		}
		s := variant("maps")
		if s.Header.Conjugated || must(s.Array("PhaseMaps")) != nil {
			t.Errorf("got %+v", s.Header)
		}
		for name, want := range map[string]complex64{"SENSEMap": 8999 - 8999i, "FieldMap": 8999} {
			array, values := must(s.Array(name)), make([]complex64, 8990)
			if err := array.Read(10, values); err != nil || array.Len() != 9000 || values[8989] != want {
				t.Errorf("%s ends in %v, error %v", name, values[8989], err)
			}
		}
	})

	t.Run("each group is a measurement", func(t *testing.T) {
		for measurement, want := range []int{48, 8, 48} {
			s := must(openBytes(must(os.ReadFile(filepath.Join(dir, "two.h5"))), measurement))
			if got := len(must(s.Acquisitions(t.Context()))); got != want || len(s.Header.Measurements) != 2 {
				t.Errorf("measurement %d has %d records", measurement, got)
			}
		}
	})

	t.Run("another encoding gives only calibration", func(t *testing.T) {
		s := variant("encodings")
		list := must(s.Acquisitions(t.Context()))
		if list[6].Role != scan.Calibration || list[6].Line != 16 || list[7].Role != 0 || len(s.Warnings()) != 1 {
			t.Errorf("got %+v, warnings %q", list[6:], s.Warnings())
		}
	})

	t.Run("fastMRI", func(t *testing.T) {
		for name, coils := range map[string]int{"fastmri-coils": 3, "fastmri-single": 1} {
			s := variant(name)
			c, h := must(readContent(s)), s.Header
			if len(c.list) != 2*29 || h.Channels != coils || h.Slices != 2 || h.Recon.Matrix != [3]int{32, 32, 1} || h.CentreLine != 16 {
				t.Fatalf("%s: %d lines under %+v", name, len(c.list), h)
			}
			a, sample := c.list[29+3], c.samples[29+3][coils/2*64+9]
			if a.Slice != 1 || a.Line != 6 || sample != ((1*3+1)*64+9)*32+6+1i {
				t.Errorf("%s: %+v holds %v", name, a, sample)
			}
		}
	})
}

func FuzzOpen(f *testing.F) {
	for _, path := range must(filepath.Glob(filepath.Join(makeVariants(f), "tiny*.h5"))) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(_ *testing.T, file []byte) {
		if s, err := openBytes(file, 0); err == nil {
			_, _ = readContent(s)
		}
	})
}

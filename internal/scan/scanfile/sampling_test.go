package scanfile

import (
	"context"
	"math/rand/v2"
	"testing"

	"forge-studio/internal/scan"
)

func TestSamplingOfFiles(t *testing.T) {
	for name, want := range map[string]Coverage{
		"plain/scan.h5": {FullySampled, false}, "vd-oblique/scan.dat": {FullySampled, false},
		"r3/scan.h5": {Regular, true}, "radial/scan.h5": {NonCartesian, false},
	} {
		s := must(Open(scans+name, scan.Options{}))
		if got := must(Sampling(t.Context(), s)); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
		if s.Header.Filled != (want.Pattern == FullySampled) {
			t.Errorf("%s: Filled is %v", name, s.Header.Filled)
		}
		must(0, s.Close())
	}
}

func TestOnlyALargeScanIsJudgedByItsHeader(t *testing.T) {
	gaps := listed{list: []scan.Acquisition{{Role: scan.Imaging}, {Role: scan.Imaging, Counters: scan.Counters{Line: 2}}}}
	for size, want := range map[int64]Pattern{largeBytes: Regular, largeBytes + 1: FullySampled} {
		h := scan.Header{Filled: true, Measurement: 1, Measurements: []scan.Measurement{{Bytes: size}}}
		if got := must(Sampling(t.Context(), &scan.Scan{Header: h, Source: gaps})).Pattern; got != want {
			t.Errorf("%d bytes: got %s", size, got)
		}
	}
}

// listed is a scan of given lines, whose trajectory runs backwards on odd lines if zigzag is set.
type listed struct {
	scan.Source
	list   []scan.Acquisition
	zigzag bool
}

func (l listed) Acquisitions(context.Context) ([]scan.Acquisition, error) { return l.list, nil }

func (l listed) ReadTrajectory(a *scan.Acquisition, dst []float32) error {
	for n := range a.Samples {
		if dst[2*n], dst[2*n+1] = float32(n), float32(a.Line); l.zigzag && a.Line%2 == 1 {
			dst[2*n] = float32(a.Samples - 1 - n)
		}
	}
	return nil
}

func TestSamplingPatterns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	centre := func(y, z int) bool { return y >= -6 && y < 6 && z >= -6 && z < 6 }
	for name, c := range map[string]struct {
		partitions, dims int
		zigzag           bool
		has              func(y, z int) bool
		want             Coverage
	}{
		"partial Fourier":     {1, 0, false, func(y, _ int) bool { return y > -16 }, Coverage{FullySampled, false}},
		"cut corners":         {64, 0, false, func(y, z int) bool { return y*y+z*z < 900 }, Coverage{FullySampled, false}},
		"no calibration":      {1, 0, false, func(y, _ int) bool { return y%2 == 0 }, Coverage{Regular, false}},
		"unmarked centre":     {1, 0, false, func(y, z int) bool { return y%4 == 0 || centre(y, z) }, Coverage{Regular, true}},
		"partitions only":     {64, 0, false, func(_, z int) bool { return z%2 == 0 }, Coverage{Regular, false}},
		"CAIPIRINHA":          {64, 0, false, func(y, z int) bool { return z%2 == 0 && (y+z/2)%2 == 0 || centre(y, z) }, Coverage{Regular, true}},
		"random lines":        {1, 0, false, func(y, z int) bool { return random.IntN(3) == 0 || centre(y, z) }, Coverage{Irregular, true}},
		"random in 3-D":       {64, 0, false, func(y, z int) bool { return random.IntN(6) == 0 || centre(y, z) }, Coverage{Irregular, true}},
		"straight trajectory": {1, 2, false, func(int, int) bool { return true }, Coverage{FullySampled, false}},
		"simulated EPI":       {1, 2, true, func(int, int) bool { return true }, Coverage{NonCartesian, false}},
	} {
		source := listed{zigzag: c.zigzag}
		for i := range 64 * c.partitions {
			if y, z := i%64, i/64; c.has(y-32, z-c.partitions/2) {
				source.list = append(source.list, scan.Acquisition{
					Counters: scan.Counters{Line: uint16(y), Partition: uint16(z)}, Role: scan.Imaging, Samples: 8, TrajectoryDims: c.dims,
				})
			}
		}
		if got := must(Sampling(t.Context(), &scan.Scan{Header: scan.Header{Trajectory: "cartesian"}, Source: source})); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

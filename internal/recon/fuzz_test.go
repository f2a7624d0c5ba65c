package recon

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/scan"
)

// damage makes one change that a wrong header or a broken writer could.
func damage(s *phantom.Scan, rng *rand.Rand) {
	number := []int{0, 1, 2, 3, 5, 8, 15, 16, 17, 40, 300, 65535}[rng.IntN(12)]
	size := []float64{0, -1, 1e-9, 0.2, 3, 31, 70, 1e9, math.NaN(), math.Inf(1)}[rng.IntN(10)]
	h, axis, every := &s.Header, rng.IntN(3), []int{1, 2, 7, 1000}[rng.IntN(4)]
	ofHeader := []func(){
		func() { h.Encoded.Matrix[axis] = number }, func() { h.Recon.Matrix[axis] = number },
		func() { h.Encoded.FOVmm[axis] = size }, func() { h.Recon.FOVmm[axis] = size },
		func() { h.CentreLine, h.CentrePartition = number, number }, func() { h.Unreliable = true },
		func() { h.Ramp = &scan.Ramp{RampUp: size, FlatTop: float64(number), RampDown: 10, Duration: 50} },
		func() { s.Records = s.Records[:min(len(s.Records), number+1)] },
		func() {
			s.Arrays = map[string][]complex64{[]string{senseMap, fieldMap, phaseMaps}[axis]: phantom.Random(256*min(number, 3), 1)}
		},
	}
	ofRecord := []func(*phantom.Record){
		func(r *phantom.Record) { r.Line = uint16(number) }, func(r *phantom.Record) { r.Partition = uint16(number) },
		func(r *phantom.Record) { r.Slice = uint16(number) }, func(r *phantom.Record) { r.Echo = uint16(number) },
		func(r *phantom.Record) { r.CentreSample = number }, func(r *phantom.Record) { r.DiscardPre = number },
		func(r *phantom.Record) { r.DiscardPost = number }, func(r *phantom.Record) { r.Reversed = true },
		func(r *phantom.Record) { r.Role = scan.Role(number % 16) }, func(r *phantom.Record) { r.Channels = 1 + axis },
		func(r *phantom.Record) {
			r.Placement.Position[axis], r.Placement.Read[axis] = float32(size), float32(size)
		},
		func(r *phantom.Record) { r.Data[len(r.Data)/2] *= complex(float32(size*1e25), 0) },
		func(r *phantom.Record) { r.DwellUs = float32(size) }, func(r *phantom.Record) { r.TrajectoryDims = axis },
		func(r *phantom.Record) {
			for i := range r.Trajectory {
				r.Trajectory[i] *= float32(size)
			}
		},
	}
	if choice := rng.IntN(len(ofHeader) + len(ofRecord)); choice < len(ofHeader) {
		ofHeader[choice]()
	} else {
		for i := rng.IntN(min(every, len(s.Records))); i < len(s.Records); i += every {
			ofRecord[choice-len(ofHeader)](&s.Records[i])
		}
	}
}

// FuzzDamagedScans wants an error or a finite image of any scan, and never a panic.
func FuzzDamagedScans(f *testing.F) {
	p := phantom.New([3]int{16, 16, 1}, 3, 1)
	lines, radial := p.Cartesian(embedded(even)), p.Along(spokes(16, 12, 2), 2)
	for seed := range uint64(200) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 0))
		s := []*phantom.Scan{lines, lines, radial}[rng.IntN(3)].Clone()
		for range 1 + rng.IntN(4) {
			damage(s, rng)
		}
		layout, err := kspace.NewLayout(t.Context(), s.Open(), kspace.Options{})
		if err != nil {
			return
		}
		r := gridded(weighted)
		if layout.Cartesian {
			r = []recipe{direct, grappa, cartesian(Roughness), cartesian(Wavelet), cartesian(TotalVariation)}[rng.IntN(5)]
		}
		result, err := r(t, &Job{Layout: layout, Report: &listener{}, Phase: rng.IntN(2) == 0, Threads: 1, MemoryBytes: 8 << 20})
		if err != nil {
			return
		}
		if volume := math.Abs(layout.Affine.Determinant()); !(volume > 0 && volume < math.Inf(1)) ||
			slices.ContainsFunc(result.Magnitude.Data, func(v float32) bool { return !(v >= 0 && v <= math.MaxFloat32) }) {
			t.Errorf("the image or its affine %v is not finite", layout.Affine)
		}
	})
}

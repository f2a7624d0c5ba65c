package recon

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/scan"
)

func central(ky, kz int) bool { return ky >= -6 && ky < 6 && kz >= -6 && kz < 6 }

// embedded adds calibration lines to those that keep accepts.
func embedded(keep func(ky, kz int) bool) func(ky, kz int) scan.Role {
	return func(ky, kz int) (role scan.Role) {
		if keep(ky, kz) {
			role = scan.Imaging
		}
		if central(ky, kz) {
			role |= scan.Calibration
		}
		return role
	}
}

func only(role scan.Role, keep func(ky, kz int) bool) func(ky, kz int) scan.Role {
	return func(ky, kz int) scan.Role {
		if keep(ky, kz) {
			return role
		}
		return 0
	}
}

func even(ky, _ int) bool { return ky%2 == 0 }

func spokes(n, count, dims int) (shots [][][4]float64) {
	for spoke := range count {
		sin, cos := math.Sincos(float64(spoke) * math.Pi / math.Phi)
		z := 0.0
		if dims == 3 {
			z = (float64(spoke) + 0.5) / float64(count)
			sin, cos = math.Sincos(float64(spoke) * 2 * math.Pi / math.Phi)
		}
		var points [][4]float64
		for i := range 2 * n {
			k, flat := float64(i-n)/2, math.Sqrt(1-z*z)
			points = append(points, [4]float64{k * flat * cos, k * flat * sin, k * z, float64(i) * 1e-4})
		}
		shots = append(shots, points)
	}
	return shots
}

var weighted = NonCartesianOptions{Transform: NUFFT, Iterations: 20, Density: true, Regularisation: 0.001, PenalisedAxes: 3, Interpolator: linop.MinMax, ShotPhases: true}

func TestEverySourceOfCalibration(t *testing.T) {
	p := phantom.New([3]int{30, 40, 1}, 6, 1)
	other := phantom.New(p.Shape, 6, 2) // the same coils
	bare := p.Cartesian(only(scan.Imaging, even))
	for name, s := range map[string]*phantom.Scan{
		"embedded": p.Cartesian(embedded(even)),
		"unmarked": p.Cartesian(only(scan.Imaging, func(ky, kz int) bool { return even(ky, kz) || central(ky, kz) })),
		"separate": bare.Clone().Append(other.Cartesian(only(scan.Calibration, central)).Edit(func(r *phantom.Record) { r.Line -= 14 })),
		"interleaved": bare.Clone().Append(p.Cartesian(only(scan.Imaging, func(ky, kz int) bool { return !even(ky, kz) })).
			Edit(func(r *phantom.Record) { r.Repetition = 1 })),
	} {
		t.Run(name, func(t *testing.T) {
			cartesian(Roughness).expect(t, p, s, 0.02, "")
			recipe(grappa).expect(t, p, s, 0.02, "")
		})
	}
	for _, r := range []recipe{cartesian(Roughness), grappa} {
		r.refuses(t, bare, "no calibration data")
		from := func(reference *phantom.Phantom) recipe {
			return func(t *testing.T, j *Job) (*Result, error) {
				second, _ := newJob(t, reference.Cartesian(nil))
				j.Reference = second.Layout
				return r(t, j)
			}
		}
		from(other).expect(t, p, bare, 0.02, "")
		from(phantom.New([3]int{30, 30, 1}, 6, 1)).refuses(t, bare, "another field of view")
	}
	recipe(direct).expect(t, p, bare, 1, "undersampled")
}

func TestCAIPIRINHA(t *testing.T) {
	p := phantom.New([3]int{16, 24, 20}, 6, 1)
	s := p.Cartesian(embedded(func(ky, kz int) bool { return (ky+kz)%2 == 0 }))
	cartesian(Roughness).expect(t, p, s, 0.03, "")
	recipe(grappa).expect(t, p, s, 0.03, "")
}

func TestADeadCoilDoesNoHarm(t *testing.T) {
	p := phantom.New([3]int{32, 32, 1}, 6, 1)
	p.Maps = append(p.Maps, make([]complex128, len(p.Object)))
	s := p.Cartesian(embedded(even))
	s.Records = append(s.Records, phantom.Record{Acquisition: scan.Acquisition{Role: scan.Noise, Channels: 7}, Data: append(phantom.Random(6*9000, 1), make([]complex64, 9000)...)})
	cartesian(Roughness).expect(t, p, s, 0.02, "")
	recipe(grappa).expect(t, p, s, 0.02, "")
}

func randomLines(ky, kz int) bool {
	return rand.New(rand.NewPCG(uint64(ky), uint64(kz))).Float64() < 0.3
}

func TestCompressedSensingNeedsNoCoils(t *testing.T) {
	p := phantom.New([3]int{16, 40, 32}, 1, 1)
	for i, value := range p.Object { // sharp edges reach far out in k-space
		p.Object[i] = cmplx.Rect(math.Round(cmplx.Abs(value)), cmplx.Phase(value))
	}
	s := p.Cartesian(embedded(randomLines))
	zeroFilled, _ := recipe(direct).run(t, s)
	for _, penalty := range []Penalty{Wavelet, TotalVariation} {
		cartesian(penalty).expect(t, p, s, 0.6*p.Error(zeroFilled.Magnitude.Data), "")
	}
	recipe(grappa).refuses(t, s, "regular undersampling")
}

func TestTrajectories(t *testing.T) {
	flat, ball := phantom.New([3]int{24, 24, 1}, 4, 1), phantom.New([3]int{12, 12, 12}, 3, 1)
	radial := flat.Along(spokes(24, 30, 2), 2)
	gridded(weighted).expect(t, flat, radial, 0.03, "")
	gridded(weighted).expect(t, flat, radial.Clone().Edit(func(r *phantom.Record) {
		for i := range r.Trajectory {
			r.Trajectory[i] /= 24
		}
	}), 0.03, "")
	misnamed := flat.Along(spokes(24, 30, 2), 3) // its header counts slices as partitions
	misnamed.Header.Encoded.Matrix[2], misnamed.Header.Recon.Matrix[2] = 5, 5
	gridded(weighted).expect(t, flat, misnamed, 0.03, "")
	recipe(direct).refuses(t, radial, "noncartesian-sense")
	gridded(weighted).expect(t, ball, ball.Along(spokes(12, 200, 3), 3), 0.06, "")

	stack := &phantom.Scan{}
	for z := range 12 {
		plane := spokes(12, 18, 2)
		for _, points := range plane {
			for i := range points {
				points[i][2] = float64(z - 6)
			}
		}
		part := ball.Along(plane, 2).Edit(func(r *phantom.Record) { r.Partition = uint16(z) })
		stack.Append(part).Header = part.Header
	}
	gridded(weighted).expect(t, ball, stack, 0.06, "")

	// Simulated EPI: the header says Cartesian, and only the trajectory says that lines alternate.
	lines := make([][][4]float64, 24)
	for i := range 24 * 24 {
		lines[i/24] = append(lines[i/24], [4]float64{(float64(i%24) - 11.5) * float64(1-i/24%2*2), float64(i/24 - 12)})
	}
	epi := flat.Along(lines, 2)
	epi.Header.Trajectory = "cartesian"
	gridded(weighted).expect(t, flat, epi, 0.02, "")
}

// prepared is a scan with the three maps that FORGE takes.
func prepared() (*phantom.Phantom, *phantom.Scan) {
	p := phantom.New([3]int{16, 14, 1}, 3, 1)
	yFastest := func(value func(i int) complex128) (values []complex64) {
		for i := range p.Object {
			values = append(values, complex64(value(i%14*16+i/14)))
		}
		return values
	}
	for i := range p.Object {
		p.Field = append(p.Field, 7000*p.Position(i)[0]*p.Position(i)[0]+3000*p.Position(i)[1])
	}
	s := &phantom.Scan{Arrays: map[string][]complex64{fieldMap: yFastest(func(i int) complex128 { return complex(p.Field[i], 0) })}}
	for _, m := range p.Maps {
		s.Arrays[senseMap] = append(s.Arrays[senseMap], yFastest(func(i int) complex128 { return m[i] })...)
	}
	for shot := range 2 {
		phase := func(i int) complex128 { return complex(float64(3*shot)*(1+p.Position(i)[0]), 0) }
		s.Arrays[phaseMaps] = append(s.Arrays[phaseMaps], yFastest(phase)...)
		seen := *p
		seen.Object = slices.Clone(p.Object)
		for i := range seen.Object {
			seen.Object[i] *= complex128(kernel.Phasor(real(phase(i))))
		}
		part := seen.Along(spokes(14, 24, 2)[12*shot:][:12], 4).Edit(func(r *phantom.Record) { r.Line = uint16(shot) })
		s.Append(part).Header = part.Header
	}
	return p, s
}

func TestTheFilesOwnMapsAreUsed(t *testing.T) {
	p, s := prepared()
	gridded(weighted).expect(t, p, s, 0.05, "")
	for name, change := range map[string]func(*NonCartesianOptions){
		fieldMap:  func(o *NonCartesianOptions) { o.Segments = 1 },
		phaseMaps: func(o *NonCartesianOptions) { o.ShotPhases = false },
	} {
		o := weighted
		change(&o)
		if r, _ := gridded(o).run(t, s); p.Error(r.Magnitude.Data) < 0.08 {
			t.Errorf("the image is as good without %s", name)
		}
	}
	// FORGE's sum is not divided by the root of the number of voxels.
	s.Edit(func(r *phantom.Record) { kernel.Scale(r.Data, float32(math.Sqrt(16*14)), r.Data) })
	plain := NonCartesianOptions{Transform: NUFFT, Iterations: 25, Interpolator: linop.MinMax, ShotPhases: true, Plain: true, PenalisedAxes: 2}
	gridded(plain).expect(t, p, s, 0.05, "")
	plain.Transform = DFT
	gridded(plain).expect(t, p, s, 0.05, "")
	plain.Transform, plain.Regularisation, plain.Iterations = NUFFT, 1e7, 200
	if r, _ := gridded(plain).run(t, s); slices.Max(r.Magnitude.Data) > 1.1*slices.Min(r.Magnitude.Data) {
		t.Error("a huge roughness penalty did not flatten the image")
	}
	s.Arrays[senseMap] = s.Arrays[senseMap][1:]
	gridded(weighted).refuses(t, s, "SENSEMap has 671 values")
}

// repeated stacks copies of a scan as slices, or with frames as repetitions.
func repeated(s *phantom.Scan, count int, frames bool) *phantom.Scan {
	all := &phantom.Scan{Header: s.Header}
	for n := range count {
		all.Append(s.Clone().Edit(func(r *phantom.Record) {
			if frames {
				r.Repetition = uint16(n)
			} else {
				r.Slice, r.Placement.Position[2] = uint16(n), float32(n)
			}
		}))
	}
	return all
}

func TestNeitherThreadsNorScaleChangeTheResult(t *testing.T) {
	p := phantom.New([3]int{24, 24, 1}, 5, 1)
	partial := p.Cartesian(nil)
	partial.Records = partial.Records[7:]
	regular := p.Cartesian(embedded(even)).AddNoise(0.01)
	for name, c := range map[string]struct {
		recipe recipe
		scan   *phantom.Scan
	}{
		"direct": {direct, partial}, "GRAPPA": {grappa, repeated(regular, 2, true)}, "SENSE": {cartesian(Roughness), repeated(regular, 3, false)},
		"wavelet": {cartesian(Wavelet), regular}, "TV": {cartesian(TotalVariation), regular}, "radial": {gridded(weighted), p.Along(spokes(24, 20, 2), 2)},
	} {
		reconstruct := func(threads int, scale float32) *Result {
			j, _ := newJob(t, c.scan.Clone().Edit(func(r *phantom.Record) { kernel.Scale(r.Data, scale, r.Data) }))
			j.Threads, j.Phase = threads, true
			r, err := c.recipe(t, j)
			if err != nil {
				t.Fatal(name, err)
			}
			return r
		}
		first := reconstruct(1, 1)
		for _, threads := range []int{2, 3, 7} {
			if r := reconstruct(threads, 1); !slices.Equal(r.Magnitude.Data, first.Magnitude.Data) || !slices.Equal(r.Phase.Data, first.Phase.Data) {
				t.Errorf("%s differs on %d threads", name, threads)
			}
		}
		for _, scale := range []float32{1e-25, 1e25} {
			near := func(a, b float32) bool { return math.Abs(float64(a/scale-b)) < 1e-3 }
			if !slices.EqualFunc(reconstruct(2, scale).Magnitude.Data, first.Magnitude.Data, near) {
				t.Errorf("%s differs at scale %g", name, scale)
			}
		}
	}
}

// weigher measures the live heap whenever an image is finished.
type weigher struct {
	listener
	peak uint64
}

func (w *weigher) Progress(string, int, int) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	w.peak = max(w.peak, stats.HeapAlloc)
}

func TestMoreFramesTakeOnlyTheOutputsMemory(t *testing.T) {
	one := phantom.New([3]int{64, 64, 1}, 4, 1).Cartesian(embedded(even))
	growth := func(frames int) float64 {
		j, _ := newJob(t, repeated(one, frames, true))
		before, during := &weigher{}, &weigher{}
		before.Progress("", 0, 0)
		j.Report, j.Threads = during, 1
		if _, err := cartesian(Roughness)(t, j); err != nil {
			t.Fatal(err)
		}
		return float64(during.peak) - float64(before.peak)
	}
	if extra, output := growth(30)-growth(3), 27*4*64*64.0; extra > 1.25*output {
		t.Errorf("27 more frames took %.0f bytes, and their output is %.0f", extra, output)
	}
}

func TestThreadsAreGivenUpBeforeAScanIsRefused(t *testing.T) {
	j, _ := newJob(t, phantom.New([3]int{8, 8, 1}, 1, 1).Cartesian(nil))
	j.Threads, j.MemoryBytes = 8, 3<<30
	if p, err := j.plan(1, cost{image: 1 << 29, thread: 1 << 29}); err != nil || p != (plan{1, 3}) {
		t.Errorf("%+v, %v", p, err)
	}
	if _, err := j.plan(1, cost{fixed: 4 << 30}); err == nil {
		t.Error("4 GiB fit in 3")
	}
}

func TestASolverReportsAndStopsOnCancel(t *testing.T) {
	j, heard := newJob(t, phantom.New([3]int{24, 24, 1}, 4, 1).Cartesian(embedded(even)))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	heard.onIteration = func() {
		if len(heard.errorNorms) == 3 {
			cancel()
		}
	}
	_, err := calibrated(func(_ *testing.T, j *Job, c *coil.Calibration) (*Result, error) {
		return j.Cartesian(ctx, c, CartesianOptions{Penalty: Wavelet, Iterations: 1000})
	})(t, j)
	if norms := heard.errorNorms; !errors.Is(err, context.Canceled) || len(norms) != 3 || !(norms[2] < norms[1] && norms[1] < norms[0]) {
		t.Errorf("%v after error norms %v", err, norms)
	}
}

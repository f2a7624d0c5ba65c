package linop

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/nufft"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/recon/team"
)

func newTeam(t *testing.T) *team.Team {
	crew := team.New(t.Context(), 2)
	t.Cleanup(crew.Close)
	return crew
}

// checkIdentities tests the adjoint, the normal form, and that nothing is allocated.
func checkIdentities(t *testing.T, a Operator, in, out int, tolerance float64) {
	t.Helper()
	x, y := phantom.Random(in, 1), phantom.Random(out, 2)
	ax, ahy, normal := phantom.Random(out, 3), phantom.Random(in, 4), phantom.Random(in, 5)
	a.Forward(ax, x)
	a.Adjoint(ahy, y)
	if left, right := kernel.Dot(y, ax), kernel.Dot(ahy, x); !(cmplx.Abs(left-right) <= 1e-6*math.Sqrt(kernel.Energy(y)*kernel.Energy(ax))) {
		t.Errorf("<y, Ax> = %v and <Aᴴy, x> = %v", left, right)
	}
	a.Adjoint(ahy, ax)
	if a.Normal(normal, x); phantom.Distance(normal, ahy) > tolerance {
		t.Errorf("Normal is off Aᴴ·A by %g", phantom.Distance(normal, ahy))
	}
	if n := testing.AllocsPerRun(3, func() { a.Forward(ax, x); a.Adjoint(ahy, y); a.Normal(normal, x) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func mapsOf(p *phantom.Phantom) *Slabs {
	maps := NewSlabs(p.Shape, len(p.Maps))
	for c, m := range p.Maps {
		maps.Set(c, phantom.Single(m))
	}
	return maps
}

func TestCartesian(t *testing.T) {
	patterns := map[string]func(y, z int) bool{
		"planar": func(y, _ int) bool { return y%2 == 0 },
		"mixed":  func(y, z int) bool { return (y*y+z)%3 != 1 && z != 2 },
	}
	for _, shape := range []fft.Shape{{7, 8, 9}, {19, 10, 1}, {8, 9, 10}} {
		for name, keep := range patterns {
			t.Run(fmt.Sprint(name, shape), func(t *testing.T) {
				p := phantom.New(shape, 3, 1)
				var lines []kspace.Position
				for i := range shape[1] * shape[2] {
					if at := (kspace.Position{Y: i%shape[1] - shape[1]/2, Z: i/shape[1] - shape[2]/2}); keep(at.Y, at.Z) {
						lines = append(lines, at)
					}
				}
				a, h := NewCartesian(newTeam(t), mapsOf(p), lines), kspace.NewHybrid(shape[0], 3, lines)
				checkIdentities(t, a, shape.Len(), len(h.Data), 1e-5)

				a.Forward(h.Data, phantom.Single(p.Object))
				var kx []float64
				for i := range shape[0] {
					kx = append(kx, float64(fft.Signed(i, shape[0])))
				}
				var got, want []complex64
				for c := range h.Coils {
					got = append(got, h.Spectra(fft.NewPlan(shape[0]), c).Data...)
					for _, at := range lines {
						want = append(want, p.Line(kx, float64(at.Y), float64(at.Z))[c*len(kx):][:len(kx)]...)
					}
				}
				if kernel.Scale(got, float32(math.Sqrt(float64(shape[0]))), got); phantom.Distance(got, want) > 1e-5 {
					t.Errorf("off the DFT by %g", phantom.Distance(got, want))
				}
			})
		}
	}
}

// scattered is a scan of two shots at random points, with its samples by direct summation.
type scattered struct {
	Model
	object, samples []complex64
	field, seconds  []float32
}

func newScattered(shape fft.Shape, withField, withPhases bool) *scattered {
	const count, coils = 120, 3
	p, rng := phantom.New(shape, coils, 1), rand.New(rand.NewPCG(1, 1))
	s := &scattered{Model: Model{Maps: mapsOf(p)}, object: phantom.Single(p.Object), samples: make([]complex64, coils*count)}
	for i := 0; withField && i < shape.Len(); i++ {
		s.field = append(s.field, float32(400+900*p.Position(i)[0]-500*p.Position(i)[1]))
		p.Field = append(p.Field, float64(s.field[i]))
	}
	for shot := range 2 {
		seen, phase := *p, make([]complex64, shape.Len())
		seen.Object = slices.Clone(p.Object)
		for i := 0; withPhases && i < len(phase); i++ {
			phase[i] = kernel.Phasor(float64(1+shot) * (1 + 3*p.Position(i)[1]))
			seen.Object[i] *= complex128(phase[i])
		}
		if withPhases {
			s.Shots = append(s.Shots, Shot{shot * count / 2, (shot + 1) * count / 2, phase})
		}
		for i := range count / 2 {
			var k [3]float32
			for axis, n := range shape {
				k[axis] = float32(n-1) * (rng.Float32() - 0.5) * rng.Float32()
			}
			time := 0.001 + float32(i)/6000
			for c, value := range seen.Readout([][4]float64{{float64(k[0]), float64(k[1]), float64(k[2]), float64(time)}}) {
				s.samples[c*count+len(s.Points)] = value
			}
			s.Points, s.seconds, s.Weights = append(s.Points, k), append(s.seconds, time), append(s.Weights, 0.5+rng.Float32())
		}
	}
	return s
}

func TestNonCartesian(t *testing.T) {
	for _, c := range []struct {
		shape        fft.Shape
		interpolator Interpolator
		phases       bool
		tolerance    float64
	}{
		{fft.Shape{16, 16, 1}, "", false, 3e-4}, {fft.Shape{11, 9, 1}, "", false, 3e-4}, {fft.Shape{9, 8, 7}, "", false, 3e-4},
		{fft.Shape{12, 10, 1}, "", true, 3e-4}, {fft.Shape{12, 10, 1}, MinMax, true, 2e-3}, {fft.Shape{6, 7, 5}, MinMax, false, 2e-3},
		{fft.Shape{12, 10, 1}, Histogram, false, 3e-3}, {fft.Shape{12, 10, 1}, Hanning, false, 3e-2},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s, crew := newScattered(c.shape, c.interpolator != "", c.phases), newTeam(t)
			got := make([]complex64, len(s.samples))
			exact := NewExact(crew, s.Model, Field{Map: s.field, Seconds: s.seconds})
			if exact.Forward(got, s.object); phantom.Distance(got, s.samples) > 1e-5 {
				t.Errorf("Exact is off the DFT by %g", phantom.Distance(got, s.samples))
			}
			checkIdentities(t, NewExact(crew, s.Model, Field{s.field, s.seconds, c.phases}), len(s.object), len(got), 1e-6)

			if count := 0; s.field != nil {
				if count = EnoughSegments(s.field, s.seconds); c.interpolator == Hanning {
					count *= 4
				}
				s.Segments = NewSegments(crew, s.field, s.seconds, count, c.interpolator)
			}
			a := NewNonCartesian(crew, s.Model, nufft.NewPlan(c.shape, s.Points))
			checkIdentities(t, a, len(s.object), len(got), 5e-4)
			a.Weigh(s.samples)
			if a.Forward(got, s.object); phantom.Distance(got, s.samples) > c.tolerance {
				t.Errorf("off the DFT by %g", phantom.Distance(got, s.samples))
			}
		})
	}
}

func TestFieldGradientsDephaseAVoxel(t *testing.T) {
	shape := fft.Shape{3, 1, 1}
	maps, got := NewSlabs(shape, 1), make([]complex64, 2)
	maps.Set(0, []complex64{1, 1, 1})
	// Across one voxel the field makes half a turn in the first time, and a whole one in the second.
	field := Field{Map: []float32{-2 * math.Pi, 0, 2 * math.Pi}, Seconds: []float32{0.5, 1}, Gradients: true}
	NewExact(newTeam(t), Model{Maps: maps, Points: make([][3]float32, 2)}, field).Forward(got, []complex64{0, complex(float32(math.Sqrt(3)), 0), 0})
	if phantom.Distance(got, []complex64{2 / math.Pi, 0}) > 1e-5 {
		t.Errorf("got %v", got)
	}
}

func TestWaveletIsOrthogonalAndHasTwoVanishingMoments(t *testing.T) {
	for _, shape := range []fft.Shape{{64, 32, 1}, {67, 45, 17}, {5, 130, 1}} {
		w := NewWavelet(newTeam(t), shape)
		for _, w.Shifts = range []uint32{0, 0xfff, 0x5a3} {
			checkIdentities(t, w, shape.Len(), shape.Len(), 1e-5)
		}
	}
	ramp := make([]complex64, 64)
	for i := range ramp {
		ramp[i] = complex(float32(i), 1)
	}
	NewWavelet(newTeam(t), fft.Shape{64, 1, 1}).Forward(ramp, ramp)
	if energy := kernel.Energy(ramp[32:63]); energy > 1e-8 {
		t.Errorf("a ramp has details of energy %g", energy)
	}
}

func TestGradient(t *testing.T) {
	for axes := 2; axes <= 3; axes++ {
		checkIdentities(t, NewGradient(fft.Shape{7, 9, 4}, axes), 7*9*4, axes*7*9*4, 1e-6)
	}
	got := make([]complex64, 12)
	NewGradient(fft.Shape{3, 2, 1}, 2).Forward(got, []complex64{1, 2, 4, 8, 16, 32})
	if want := []complex64{1, 2, 0, 8, 16, 0, 7, 14, 28, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}

package nufft

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/phantom"
)

func TestEqualsDirectDFTAndHasItsAdjoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, shape := range []fft.Shape{{16, 16, 1}, {7, 10, 1}, {2, 3, 1}, {9, 8, 7}, {4, 5, 2}} {
		p := phantom.New(shape, 1, 1)
		x := phantom.Random(shape.Len(), 1)
		for i, value := range x {
			p.Object[i] = complex128(value)
		}
		var points [][3]float32
		var exact [][4]float64
		for range 200 { // some lie beyond the band
			var k [3]float32
			for axis, n := range shape {
				k[axis] = 1.3 * float32(n) * (rng.Float32() - 0.5)
			}
			points, exact = append(points, k), append(exact, [4]float64{float64(k[0]), float64(k[1]), float64(k[2])})
		}
		w, got := NewPlan(shape, points).NewWorker(), make([]complex64, len(points))
		if w.Forward(got, x, 0); phantom.Distance(got, p.Readout(exact)) > 3e-4 {
			t.Errorf("%v: off the DFT by %g", shape, phantom.Distance(got, p.Readout(exact)))
		}
		y, back := phantom.Random(len(points), 2), make([]complex64, len(x))
		w.Adjoint(back, y, 0)
		if left, right := kernel.Dot(y, got), kernel.Dot(back, x); !(cmplx.Abs(left-right) < 1e-3) {
			t.Errorf("%v: <y, Ax> = %v and <Aᴴy, x> = %v", shape, left, right)
		}
	}
}

func TestDensityIsTheAreaOfEachPoint(t *testing.T) {
	var points [][3]float32
	for i := range 32 * 16 {
		points = append(points, [3]float32{float32(i%32)/2 - 8, float32(i/32 - 8)})
	}
	for _, weight := range NewPlan(fft.Shape{16, 16, 1}, points).NewWorker().Density(t.Context().Err) {
		if !(math.Abs(float64(weight)-0.5) < 0.02) {
			t.Fatalf("weight %v, want 0.5", weight)
		}
	}
}

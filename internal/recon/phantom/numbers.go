package phantom

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// Random returns n normally distributed numbers.
func Random(n int, seed uint64) []complex64 {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	x := make([]complex64, n)
	for i := range x {
		x[i] = complex(float32(rng.NormFloat64()), float32(rng.NormFloat64()))
	}
	return x
}

// Single rounds to single precision.
func Single(x []complex128) []complex64 {
	rounded := make([]complex64, len(x))
	for i, value := range x {
		rounded[i] = complex64(value)
	}
	return rounded
}

// Distance returns ‖got - want‖ / ‖want‖, and infinity in place of NaN.
func Distance(got, want []complex64) float64 {
	var difference, energy float64
	for i, value := range want {
		difference += math.Pow(cmplx.Abs(complex128(got[i])-complex128(value)), 2)
		energy += math.Pow(cmplx.Abs(complex128(value)), 2)
	}
	if math.IsNaN(difference) {
		return math.Inf(1)
	}
	return math.Sqrt(difference / max(energy, 1e-300))
}

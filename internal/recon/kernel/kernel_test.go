package kernel

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"forge-studio/internal/recon/phantom"
)

// check runs a kernel on the middle of an array, and compares every cell, the guards at both ends too.
func check(t *testing.T, name string, n int, run func(dst []complex64), want func(i int, old complex128) complex128) {
	t.Helper()
	const guard = 9
	cells := phantom.Random(n+2*guard, 1)
	expected := slices.Clone(cells)
	for i := range n {
		expected[guard+i] = complex64(want(i, complex128(cells[guard+i])))
	}
	run(cells[guard : guard+n : guard+n])
	for i := range cells {
		if !(Abs(cells[i]-expected[i]) < 1e-5) {
			t.Fatalf("%s of %d: cell %d is %v, want %v", name, n, i-guard, cells[i], expected[i])
		}
	}
}

func TestElementwise(t *testing.T) {
	for n := range 40 {
		a, b, w := phantom.Random(n, 2), phantom.Random(n, 3), make([]float32, n)
		for i := range w {
			w[i] = float32(i%7) - 2
		}
		A, B := func(i int) complex128 { return complex128(a[i]) }, func(i int) complex128 { return complex128(b[i]) }
		check(t, "Mul", n, func(d []complex64) { Mul(d, a, b) }, func(i int, _ complex128) complex128 { return A(i) * B(i) })
		check(t, "MulAdd", n, func(d []complex64) { MulAdd(d, a, b) }, func(i int, d complex128) complex128 { return d + A(i)*B(i) })
		check(t, "MulConjAdd", n, func(d []complex64) { MulConjAdd(d, a, b) }, func(i int, d complex128) complex128 { return d + cmplx.Conj(A(i))*B(i) })
		check(t, "MulReal", n, func(d []complex64) { MulReal(d, d, w) }, func(i int, d complex128) complex128 { return d * complex(float64(w[i]), 0) })
		check(t, "Axpy", n, func(d []complex64) { Axpy(d, 2-1i, a) }, func(i int, d complex128) complex128 { return d + (2-1i)*A(i) })
		check(t, "ScaleParts", n, func(d []complex64) { ScaleParts(d, 2, -3, d) }, func(_ int, d complex128) complex128 { return complex(2*real(d), -3*imag(d)) })
		check(t, "Blend", n, func(d []complex64) { Blend(d, 2, a, -3, d) }, func(i int, d complex128) complex128 { return 2*A(i) - 3*d })
		check(t, "Rotate x", n, func(d []complex64) { Rotate(d, slices.Clone(a), 0.6, 0.8) }, func(i int, d complex128) complex128 { return 0.6*d - 0.8*A(i) })
		check(t, "Rotate y", n, func(d []complex64) { Rotate(slices.Clone(a), d, 0.6, 0.8) }, func(i int, d complex128) complex128 { return 0.8*A(i) + 0.6*d })
		check(t, "Shrink", n, func(d []complex64) { Shrink(d, 1) }, func(_ int, d complex128) complex128 { return cmplx.Rect(max(0, cmplx.Abs(d)-1), cmplx.Phase(d)) })

		sums := append(slices.Clone(w), 5)
		AddSquares(sums[:n], a)
		for i := range w {
			if want := w[i] + Square(a[i]); math.Abs(float64(sums[i]-want)) > 1e-5 || sums[n] != 5 {
				t.Fatalf("AddSquares of %d: %v at %d, want %v", n, sums, i, want)
			}
		}
	}
}

func TestSums(t *testing.T) {
	for _, n := range []int{0, 1, 4, 15, 16, 37, sumBlock, 3*sumBlock + 7} {
		a, b := phantom.Random(n, 2), phantom.Random(n, 3)
		var dot complex128
		var kept float64
		for i := range a {
			dot += cmplx.Conj(complex128(a[i])) * complex128(b[i])
			kept += max(0, cmplx.Abs(complex128(a[i]))-1)
		}
		if got := Dot(a, b); !(cmplx.Abs(got-dot) < 1e-3) {
			t.Errorf("Dot of %d: %v, want %v", n, got, dot)
		}
		if got := Shrink(a, 1); !(math.Abs(got-kept) < 1e-2) {
			t.Errorf("Shrink of %d: %v, want %v", n, got, kept)
		}
	}
	if zeros := make([]complex64, 9); Shrink(zeros, 0) != 0 || Energy(zeros) != 0 {
		t.Errorf("zeros became %v", zeros)
	}
}

func TestRows(t *testing.T) {
	const stride = 41
	src, weights := phantom.Random(stride*stride, 2), phantom.Random(5, 3)
	for n := range stride {
		check(t, "CombineRows", n, func(d []complex64) { CombineRows(d, weights, src, stride) }, func(i int, _ complex128) (sum complex128) {
			for r, w := range weights {
				sum += complex128(w * src[r*stride+i])
			}
			return sum
		})
		rows, columns := n%13, n/3
		check(t, "Transpose", 14*14, func(d []complex64) { Transpose(d, 14, src, stride, rows, columns) }, func(i int, d complex128) complex128 {
			if i%14 < rows && i/14 < columns {
				return complex128(src[i%14*stride+i/14])
			}
			return d
		})
	}
	check(t, "ScaleRows", 50, func(d []complex64) { ScaleRows(d, 10, src, stride, weights) }, func(i int, d complex128) complex128 {
		if i%10 < Lanes {
			return complex128(weights[i/10] * src[i/10*stride+i%10])
		}
		return d
	})
}

func TestGridding(t *testing.T) {
	const stride = 11
	across, down := Window{1, 2, 3, 4, 5, 6}, Window{0.1, 0.3, 0.5, 0.4, 0.2, 0.05}
	weight := func(i int) complex128 {
		if i%stride >= Taps {
			return 0
		}
		return complex(float64(across[i%stride]*down[i/stride]), 0)
	}
	check(t, "Spread", Taps*stride, func(d []complex64) { Spread(d, stride, &across, &down, 1-2i) }, func(i int, d complex128) complex128 { return d + (1-2i)*weight(i) })
	grid := phantom.Random(Taps*stride, 2)
	var want complex128
	for i, cell := range grid {
		want += weight(i) * complex128(cell)
	}
	if got := Gather(grid, stride, &across, &down); !(Abs(got-complex64(want)) < 1e-5) {
		t.Errorf("Gather: %v, want %v", got, want)
	}
}

func TestPass(t *testing.T) {
	const groups, run, stride = 3, 2, 10
	for _, radix := range []int{2, 3, 4, 5, 7, 8} {
		for sign, inverse := range map[float64]bool{-1: false, 1: true} {
			p := Pass{Radix: radix, Groups: groups, Run: run, Inverse: inverse}
			for i := range groups * radix {
				p.Twiddles = append(p.Twiddles, Phasor(float64(i/radix*(i%radix))))
			}
			src := phantom.Random(radix*groups*run*Lanes, 2)
			check(t, "Pass", radix*groups*run*stride, func(d []complex64) { p.Apply(d, stride, src, Lanes) }, func(i int, d complex128) (sum complex128) {
				if i%stride >= Lanes {
					return d
				}
				q, k, group := i/stride%run, i/stride/run%radix, i/stride/run/radix
				for j := range radix {
					sum += complex128(src[(q+run*(group+j*groups))*Lanes+i%stride]) * cmplx.Rect(1, sign*2*math.Pi*float64(j*k)/float64(radix))
				}
				return sum * complex128(p.Twiddles[group*radix+k])
			})
		}
	}
}

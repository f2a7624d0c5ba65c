// Package kernel holds the inner loops of the engine. Each has a plain Go form and, on amd64 with
// AVX2 and FMA, an assembly twin that is chosen at run time; the build tag noasm leaves those out.
//
// The destination comes first and sets the length. It may be the same slice as a source unless a
// function says otherwise, but may not overlap one in any other way.
package kernel

import "math"

//go:generate go run -C asmgen . -out ../avx_amd64.s -stubs ../avx_amd64.go -pkg kernel

// sumBlock is how many terms are added in single precision before a sum moves to double.
const sumBlock = 1024

// vectorPart is how many of n numbers the assembly handles; plain code does the rest.
func vectorPart(n int) int {
	if !useAVX {
		return 0
	}
	return n &^ 3
}

// Times returns a·b. Go's own operator goes through double precision, which is slower.
func Times(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
}

// Scaled returns s·a.
func Scaled(s float32, a complex64) complex64 { return complex(s*real(a), s*imag(a)) }

// Conj returns the complex conjugate.
func Conj(a complex64) complex64 { return complex(real(a), -imag(a)) }

// Square returns |a|².
func Square(a complex64) float32 { return real(a)*real(a) + imag(a)*imag(a) }

// Abs returns |a|.
func Abs(a complex64) float32 { return float32(math.Sqrt(float64(Square(a)))) }

// Phasor returns exp(i·radians).
func Phasor(radians float64) complex64 {
	sin, cos := math.Sincos(radians)
	return complex(float32(cos), float32(sin))
}

// Mul sets dst = a·b.
func Mul(dst, a, b []complex64) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulAVX(&dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = Times(a[i], b[i])
	}
}

// MulAdd adds a·b to dst.
func MulAdd(dst, a, b []complex64) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulAddAVX(&dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] += Times(a[i], b[i])
	}
}

// MulConjAdd adds conj(a)·b to dst.
func MulConjAdd(dst, a, b []complex64) {
	a, b = a[:len(dst)], b[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulConjAddAVX(&dst[0], &a[0], &b[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] += Times(Conj(a[i]), b[i])
	}
}

// MulReal sets dst = x·w.
func MulReal(dst, x []complex64, w []float32) {
	x, w = x[:len(dst)], w[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		mulRealAVX(&dst[0], &x[0], &w[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = Scaled(w[i], x[i])
	}
}

// Axpy adds a·x to dst.
func Axpy(dst []complex64, a complex64, x []complex64) {
	x = x[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		axpyAVX(&dst[0], &x[0], n, real(a), imag(a))
	}
	for i := n; i < len(dst); i++ {
		dst[i] += Times(a, x[i])
	}
}

// Scale sets dst = a·x.
func Scale(dst []complex64, a float32, x []complex64) { ScaleParts(dst, a, a, x) }

// ScaleParts multiplies the real parts of x by re and the imaginary parts by im.
func ScaleParts(dst []complex64, re, im float32, x []complex64) {
	x = x[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		scalePartsAVX(&dst[0], &x[0], n, re, im)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = complex(re*real(x[i]), im*imag(x[i]))
	}
}

// Blend sets dst = a·x + b·y.
func Blend(dst []complex64, a float32, x []complex64, b float32, y []complex64) {
	x, y = x[:len(dst)], y[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		blendAVX(&dst[0], &x[0], &y[0], n, a, b)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = Scaled(a, x[i]) + Scaled(b, y[i])
	}
}

// Rotate replaces x and y with c·x - s·y and s·x + c·y.
func Rotate(x, y []complex64, c, s float32) {
	y = y[:len(x)]
	n := vectorPart(len(x))
	if n > 0 {
		rotateAVX(&x[0], &y[0], n, c, s)
	}
	for i := n; i < len(x); i++ {
		x[i], y[i] = Scaled(c, x[i])-Scaled(s, y[i]), Scaled(s, x[i])+Scaled(c, y[i])
	}
}

// AddSquares adds |x|² to dst.
func AddSquares(dst []float32, x []complex64) {
	x = x[:len(dst)]
	n := vectorPart(len(dst))
	if n > 0 {
		addSquaresAVX(&dst[0], &x[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] += Square(x[i])
	}
}

// Dot returns the sum of conj(a)·b.
func Dot(a, b []complex64) complex128 {
	b = b[:len(a)]
	var sum complex128
	n := vectorPart(len(a))
	for i := 0; i < n; i += sumBlock {
		sum += complex128(complex(dotAVX(&a[i], &b[i], min(sumBlock, n-i))))
	}
	for i := n; i < len(a); i++ {
		sum += complex128(Times(Conj(a[i]), b[i]))
	}
	return sum
}

// Energy returns the sum of |x|².
func Energy(x []complex64) float64 { return real(Dot(x, x)) }

// Shrink moves each number towards zero by threshold, and returns the sum of the sizes left.
func Shrink(x []complex64, threshold float32) float64 {
	const tiny = 1e-30 // keeps 0/0 away
	var sum float64
	n := vectorPart(len(x))
	for i := 0; i < n; i += sumBlock {
		sum += float64(shrinkAVX(&x[i], min(sumBlock, n-i), threshold, tiny))
	}
	for i := n; i < len(x); i++ {
		size := Abs(x[i])
		kept := max(size-threshold, 0)
		x[i] = Scaled(kept/max(size, tiny), x[i])
		sum += float64(kept)
	}
	return sum
}

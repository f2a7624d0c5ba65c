package linalg

import (
	"cmp"
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/team"
)

// Eigen is the eigendecomposition of a Hermitian matrix: Householder's reduction to a real
// tridiagonal matrix, then QR steps with Wilkinson's shift (Golub and Van Loan, section 8.3).
type Eigen struct {
	// Values run from the largest down.
	Values []float64

	order      []int
	reflectors *Matrix     // row k holds the unit vector of reflection k, from column k+1 on
	phases     []complex64 // make the tridiagonal matrix real
	basis      *Matrix     // its real eigenvectors, two entries to a complex number
}

// NewEigen decomposes a, and overwrites it. It stops early if t is cancelled.
func NewEigen(t *team.Team, a *Matrix) *Eigen {
	n := a.Rows
	scale := a.MeanDiagonal()
	if !(scale > 0) {
		scale = 1
	}
	kernel.Scale(a.Data, float32(1/scale), a.Data)
	e := &Eigen{reflectors: a, phases: make([]complex64, n), basis: New(n, (n+7)/8*4)}
	diagonal, beside := e.tridiagonalise(t)
	for i := range n {
		e.basis.Row(i)[i/2] = [2]complex64{1, 1i}[i%2]
		e.order = append(e.order, i)
	}
	e.diagonalise(t, diagonal, beside)
	slices.SortStableFunc(e.order, func(i, j int) int { return cmp.Compare(diagonal[j], diagonal[i]) })
	for _, i := range e.order {
		e.Values = append(e.Values, diagonal[i]*scale)
	}
	return e
}

// Vectors returns the eigenvectors of the count largest values, one in each row.
func (e *Eigen) Vectors(count int) *Matrix {
	n := len(e.Values)
	vectors := New(count, n)
	for r := range count {
		packed := e.basis.Row(e.order[r])
		for i, phase := range e.phases {
			vectors.Row(r)[i] = kernel.Scaled([2]float32{real(packed[i/2]), imag(packed[i/2])}[i%2], phase)
		}
	}
	for k := n - 2; k >= 0; k-- {
		v := e.reflectors.Row(k)[k+1:]
		for r := range count {
			x := vectors.Row(r)[k+1:]
			kernel.Axpy(x, complex64(-2*kernel.Dot(v, x)), v)
		}
	}
	return vectors
}

func (e *Eigen) tridiagonalise(t *team.Team) (diagonal, beside []float64) {
	a := e.reflectors
	n := a.Rows
	diagonal, beside = make([]float64, n), make([]float64, n)
	conjV, conjW := make([]complex64, n), make([]complex64, n)
	e.phases[0] = 1
	for k := range n - 1 {
		diagonal[k] = float64(real(a.Row(k)[k]))
		v := a.Row(k)[k+1:]
		norm := math.Sqrt(kernel.Energy(v))
		e.phases[k+1] = e.phases[k]
		if norm < 1e-12 || t.Err() != nil {
			clear(v)
			continue
		}
		kernel.ScaleParts(v, float32(1/norm), float32(-1/norm), v)
		phase := kernel.Phasor(math.Atan2(float64(imag(v[0])), float64(real(v[0]))))
		v[0] += phase
		kernel.Scale(v, float32(1/math.Sqrt(kernel.Energy(v))), v)
		beside[k], e.phases[k+1] = norm, -phase*e.phases[k]

		conjV, conjW = conjV[:len(v)], conjW[:len(v)]
		kernel.ScaleParts(conjV, 1, -1, v)
		for i := range v {
			conjW[i] = complex64(kernel.Dot(a.Row(k + 1 + i)[k+1:], conjV))
		}
		kernel.Blend(conjW, 2, conjW, -2*float32(real(kernel.Dot(conjV, conjW))), conjV)
		for i := range v {
			row := a.Row(k + 1 + i)[k+1:]
			kernel.Axpy(row, -v[i], conjW)
			kernel.Axpy(row, -kernel.Conj(conjW[i]), conjV)
		}
	}
	diagonal[n-1] = float64(real(a.Row(n - 1)[n-1]))
	return diagonal, beside
}

// diagonalise turns d into the eigenvalues. b[k] couples k and k+1.
func (e *Eigen) diagonalise(t *team.Team, d, b []float64) {
	negligible := func(k int) bool { return !(math.Abs(b[k]) > 1e-8*(math.Abs(d[k])+math.Abs(d[k+1]))+1e-12) }
	for last, steps := len(d)-1, 0; last > 0 && steps < 30*len(d) && t.Err() == nil; {
		if negligible(last - 1) {
			last--
			continue
		}
		first := last - 1
		for first > 0 && !negligible(first-1) {
			first--
		}
		half := (d[last-1] - d[last]) / 2
		shift := d[last] - b[last-1]*b[last-1]/(half+math.Copysign(math.Hypot(half, b[last-1]), half))
		x, bulge := d[first]-shift, b[first]
		for k := first; k < last; k++ {
			r := math.Sqrt(x*x + bulge*bulge)
			if r == 0 {
				break
			}
			c, s := x/r, -bulge/r
			if k > first {
				b[k-1] = r
			}
			p, q, o := d[k], d[k+1], b[k]
			d[k], d[k+1], b[k] = c*c*p-2*c*s*o+s*s*q, s*s*p+2*c*s*o+c*c*q, c*s*(p-q)+(c*c-s*s)*o
			if k+1 < last {
				x, bulge, b[k+1] = b[k], -s*b[k+1], c*b[k+1]
			}
			kernel.Rotate(e.basis.Row(k), e.basis.Row(k+1), float32(c), float32(s))
		}
		steps++
	}
}

// Package linalg is the little complex linear algebra that calibration needs.
package linalg

import (
	"math"
	"math/cmplx"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
)

// Matrix is stored row by row.
type Matrix struct {
	Rows, Cols int
	Data       []complex64
}

// New returns a matrix of zeros.
func New(rows, cols int) *Matrix { return &Matrix{rows, cols, memory.Complex(rows * cols)} }

// Identity returns the n × n unit matrix.
func Identity(n int) *Matrix {
	m := New(n, n)
	for i := range n {
		m.Row(i)[i] = 1
	}
	return m
}

// Row shares memory with m.
func (m *Matrix) Row(i int) []complex64 { return m.Data[i*m.Cols : (i+1)*m.Cols] }

// Span returns the rows from first up to end, sharing memory with m.
func (m *Matrix) Span(first, end int) *Matrix {
	return &Matrix{end - first, m.Cols, m.Data[first*m.Cols : end*m.Cols]}
}

// Transposed returns a copy with rows and columns exchanged.
func (m *Matrix) Transposed() *Matrix {
	t := New(m.Cols, m.Rows)
	kernel.Transpose(t.Data, t.Cols, m.Data, m.Cols, m.Rows, m.Cols)
	return t
}

// Conjugate conjugates m in place and returns it.
func (m *Matrix) Conjugate() *Matrix {
	kernel.ScaleParts(m.Data, 1, -1, m.Data)
	return m
}

// MeanDiagonal is the trace of a Hermitian matrix over its size.
func (m *Matrix) MeanDiagonal() float64 {
	var sum float64
	for i := range m.Rows {
		sum += float64(real(m.Row(i)[i]))
	}
	return sum / float64(m.Rows)
}

// Mul returns a·b.
func Mul(a, b *Matrix) *Matrix {
	product := New(a.Rows, b.Cols)
	MulInto(product.Data, a, b.Data, b.Cols)
	return product
}

// MulInto sets dst to a·b, where b has a.Cols rows of the given width.
func MulInto(dst []complex64, a *Matrix, b []complex64, width int) {
	block := max(16, 2048/max(1, a.Cols)&^15) // columns of b that stay in the first-level cache
	for x := 0; x < width; x += block {
		for i := range a.Rows {
			kernel.CombineRows(dst[i*width+x:][:min(block, width-x)], a.Row(i), b[x:], width)
		}
	}
}

// Covariance returns m·mᴴ: each row of m is a variable, and each column an observation.
func Covariance(t *team.Team, m *Matrix) *Matrix {
	const band, depth = 8, 256 // band × depth numbers stay in the first-level cache
	c := New(m.Rows, m.Rows)
	bands := (m.Rows + band - 1) / band
	t.Run(bands, func(_, task int) {
		first := (bands - 1 - task) * band // the longest first
		end := min(first+band, m.Rows)
		for from := 0; from < m.Cols; from += depth {
			to := min(from+depth, m.Cols)
			for j := range end {
				other := m.Row(j)[from:to]
				for i := max(first, j); i < end; i++ {
					c.Data[i*c.Cols+j] += complex64(kernel.Dot(other, m.Data[i*m.Cols+from:]))
				}
			}
		}
	})
	for i := range c.Rows {
		for j, value := range c.Row(i)[:i] {
			c.Row(j)[i] = kernel.Conj(value)
		}
	}
	return c
}

// InverseRoot returns the lower-triangular W with W·(a + ridge·I)·Wᴴ = I, by Cholesky's method. A
// variable that is zero, or that the earlier ones explain, is taken to have the mean variance.
func InverseRoot(a *Matrix, ridge float64) *Matrix {
	n, mean := a.Rows, a.MeanDiagonal()
	lower := make([]complex128, n*n)
	inverse := New(n, n)
	weights := make([]complex64, n)
	for i := range n {
		row := lower[i*n:][:i+1]
		for j := range row {
			sum := complex128(a.Row(i)[j])
			for k, other := range lower[j*n:][:j] {
				sum -= row[k] * cmplx.Conj(other)
			}
			if j < i {
				row[j] = sum * complex(1/real(lower[j*n+j]), 0)
			} else if pivot := real(sum) + ridge; pivot > 1e-7*mean {
				row[j] = complex(math.Sqrt(pivot), 0)
			} else {
				row[j] = complex(math.Sqrt(max(mean, math.SmallestNonzeroFloat32)), 0)
			}
		}
		for k := range i {
			weights[k] = complex64(-row[k] / row[i])
		}
		kernel.CombineRows(inverse.Row(i)[:i], weights[:i], inverse.Data, n)
		inverse.Row(i)[i] = complex64(1 / row[i])
	}
	return inverse
}

// Fit returns the W that makes W·sources nearest to targets. Both have an observation in each
// column. ridge is the weight of Tikhonov's penalty, as a share of the sources' mean energy.
func Fit(t *team.Team, targets, sources *Matrix, ridge float64) *Matrix {
	covariance := Covariance(t, sources)
	root := InverseRoot(covariance, ridge*covariance.MeanDiagonal())
	cross := New(targets.Rows, sources.Rows)
	t.Run(sources.Rows, func(_, j int) {
		for i := range targets.Rows {
			cross.Row(i)[j] = complex64(kernel.Dot(sources.Row(j), targets.Row(i)))
		}
	})
	return Mul(Mul(cross, root.Transposed().Conjugate()), root)
}

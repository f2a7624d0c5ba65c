package coil

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// Options are those of ESPIRiT.
type Options struct {
	// Kernel is the width of the k-space patches; 0 picks one.
	Kernel int
	// Threshold is the share of the largest singular value below which a kernel counts as noise.
	Threshold float64
}

// ESPIRiT estimates one set of maps (Uecker et al., MRM 71:990, 2014). Maps are smooth, so the
// eigenvectors are found on a coarse grid.
func ESPIRiT(t *team.Team, block *kspace.Block, o Options) *Maps {
	patch, coils := patchShape(block.Shape, block.Data.Rows, o.Kernel), block.Data.Rows
	eigen := linalg.NewEigen(t, patchCovariance(t, block, patch))
	// With every kernel kept, any map would fit.
	rank, most := 1, len(eigen.Values)-patch.Len()/4
	for rank < most && eigen.Values[rank] > o.Threshold*o.Threshold*eigen.Values[0] {
		rank++
	}
	projector := linalg.Covariance(t, eigen.Vectors(rank).Transposed())

	m := &Maps{Shape: coarseShape(block.Shape[2] > 1)}
	m.Data = linalg.New(coils+1, m.Shape.Len())
	if t.Err() == nil && eigen.Values[0] > 0 {
		m.solve(t, correlate(projector, patch, coils), patch)
		m.alignPhases()
	}
	return m
}

// Bytes is about how much memory ESPIRiT takes on a block of size points a side.
func Bytes(coils, size int, volume bool, o Options) float64 {
	block := fft.Shape{size, size, 1}
	if volume {
		block[2] = size
	}
	n := float64(coils * patchShape(block, coils, o.Kernel).Len())
	return 8*n*(4*n+float64(block.Len())) + 2*MapBytes(coils, volume)
}

// MapBytes is the size of the maps that ESPIRiT returns.
func MapBytes(coils int, volume bool) float64 {
	return 8 * float64((coils+1)*coarseShape(volume).Len())
}

func patchShape(block fft.Shape, coils, width int) (patch fft.Shape) {
	if width == 0 {
		if width = 6; block[2] > 1 {
			width = 4
		} else if coils > 12 {
			width = 5
		}
	}
	for axis, n := range block {
		patch[axis] = max(1, min(width, n/2))
	}
	return patch
}

func coarseShape(volume bool) fft.Shape {
	if volume {
		return fft.Shape{28, 28, 28}
	}
	return fft.Shape{48, 48, 1}
}

// patches returns every patch of the block as a column. Rows run through the offsets, and through
// the coils at each. places is how many positions a patch can take along each axis.
func patches(block *kspace.Block, offsets [][3]int, places fft.Shape) *linalg.Matrix {
	coils, shape := block.Data.Rows, block.Shape
	m := linalg.New(len(offsets)*coils, places.Len())
	for row := range m.Rows {
		at, data := offsets[row/coils], block.Data.Row(row%coils)
		for z := range places[2] {
			from := data[((at[2]+z)*shape[1]+at[1])*shape[0]+at[0]:]
			kernel.CopyRows(m.Row(row)[z*places[0]*places[1]:], places[0], from, shape[0], places[1], places[0])
		}
	}
	return m
}

func patchCovariance(t *team.Team, block *kspace.Block, patch fft.Shape) *linalg.Matrix {
	var offsets [][3]int
	for i := range patch.Len() {
		offsets = append(offsets, patch.Index(i))
	}
	places := fft.Shape{block.Shape[0] - patch[0] + 1, block.Shape[1] - patch[1] + 1, block.Shape[2] - patch[2] + 1}
	return linalg.Covariance(t, patches(block, offsets, places))
}

// lags is how many differences two offsets in a patch can have.
func lags(patch fft.Shape) fft.Shape {
	return fft.Shape{2*patch[0] - 1, 2*patch[1] - 1, 2*patch[2] - 1}
}

// correlate averages the projector over patch positions. That leaves a convolution, with a matrix
// between coils at each lag. Rows are lags along y and z; columns are lags along x, then pairs of coils.
func correlate(projector *linalg.Matrix, patch fft.Shape, coils int) *linalg.Matrix {
	size := lags(patch)
	sums, share := linalg.New(size[1]*size[2], size[0]*coils*coils), 1/float32(patch.Len())
	for i := range projector.Rows {
		a := patch.Index(i / coils)
		for j := range patch.Len() {
			b := patch.Index(j)
			row := sums.Row((a[2]-b[2]+patch[2]-1)*size[1] + a[1] - b[1] + patch[1] - 1)[a[0]-b[0]+patch[0]-1:]
			for other, value := range projector.Row(i)[j*coils:][:coils] {
				row[(i%coils*coils+other)*size[0]] += kernel.Scaled(share, value)
			}
		}
	}
	return sums
}

// waves returns exp(2πi·lag·r) with a row for each lag, at the points of one coarse axis.
func waves(lags, points int) *linalg.Matrix {
	m := linalg.New(lags, points)
	for lag := range lags {
		for i := range points {
			m.Row(lag)[i] = kernel.Phasor(2 * math.Pi * float64(lag-lags/2) * (float64(i)/float64(max(1, points-1)) - 0.5))
		}
	}
	return m
}

// solve takes the convolution to image space, one row of the coarse grid at a time, and finds the
// first eigenvector at each point by power iteration.
func (m *Maps) solve(t *team.Team, convolution *linalg.Matrix, patch fft.Shape) {
	size, coils, nx := lags(patch), m.Coils(), m.Shape[0]
	alongX, alongY, alongZ := waves(size[0], nx), waves(size[1], m.Shape[1]), waves(size[2], m.Shape[2])
	type scratch struct {
		weights                []complex64
		pairs, matrices, v, gv *linalg.Matrix
	}
	workers := team.Each(t, func() scratch {
		return scratch{make([]complex64, convolution.Rows), linalg.New(coils*coils, size[0]), linalg.New(coils*coils, nx), linalg.New(coils, nx), linalg.New(coils, nx)}
	})
	t.Run(m.Shape[1]*m.Shape[2], func(worker, row int) {
		w := &workers[worker]
		for i := range w.weights {
			w.weights[i] = alongY.Row(i % size[1])[row%m.Shape[1]] * alongZ.Row(i / size[1])[row/m.Shape[1]]
		}
		kernel.CombineRows(w.pairs.Data, w.weights, convolution.Data, convolution.Cols)
		linalg.MulInto(w.matrices.Data, w.pairs, alongX.Data, nx)
		values := firstEigenvectors(w.v, w.gv, w.matrices)
		kernel.CopyRows(m.Data.Data[row*nx:], m.Data.Cols, w.v.Data, nx, coils, nx)
		for x, value := range values {
			m.Data.Row(coils)[row*nx+x] = complex(value, 0)
		}
	})
}

// firstEigenvectors sets each column of v to the first eigenvector of the matrix in that column of
// matrices, and returns the eigenvalues, which lie between 0 and 1.
func firstEigenvectors(v, next, matrices *linalg.Matrix) []float32 {
	const rounds, stepsPerRound = 5, 4
	coils, values := v.Rows, make([]float32, v.Cols)
	for x := range v.Cols { // start from the coil that sees the point best
		best := 0
		for c := range coils {
			if real(matrices.Row(c*coils + c)[x]) > real(matrices.Row(best*coils + best)[x]) {
				best = c
			}
		}
		for c := range coils {
			v.Row(c)[x] = matrices.Row(c*coils + best)[x]
		}
	}
	multiply := func() {
		clear(next.Data)
		for pair := range matrices.Rows {
			kernel.MulAdd(next.Row(pair/coils), matrices.Row(pair), v.Row(pair%coils))
		}
		copy(v.Data, next.Data)
	}
	for range rounds {
		for range stepsPerRound {
			multiply()
		}
		normalise(v.Data, values)
	}
	multiply()
	normalise(v.Data, values)
	for x, inverse := range values {
		if inverse > 0 {
			values[x] = 1 / inverse
		}
	}
	return values
}

// normalise gives each column of rows unit length, and leaves the factors that did so in scales,
// whose length is that of a row.
func normalise(rows []complex64, scales []float32) {
	clear(scales)
	for at := 0; at < len(rows); at += len(scales) {
		kernel.AddSquares(scales, rows[at:])
	}
	for i, square := range scales {
		if scales[i] = 0; square > 1e-30 {
			scales[i] = 1 / float32(math.Sqrt(float64(square)))
		}
	}
	for at := 0; at < len(rows); at += len(scales) {
		kernel.MulReal(rows[at:][:len(scales)], rows[at:], scales)
	}
}

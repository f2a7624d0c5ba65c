package nufft

import "forge-studio/internal/recon/kernel"

// margins visits each part of the padding with the part of the grid that it stands for.
func (w *Worker) margins(axis int, visit func(margin, start []complex64)) {
	unit := [3]int{1, w.padded[0], w.padded[0] * w.padded[1]}[axis]
	for at := 0; at < len(w.cells); at += unit * w.padded[axis] {
		block := w.cells[at:][:unit*w.padded[axis]]
		margin := block[unit*w.grid[axis]:]
		visit(margin, block[:len(margin)])
	}
}

// spread sets the grid to the values convolved with the window.
func (w *Worker) spread(values []complex64, first int) {
	clear(w.cells)
	table, stride, plane := windows(), w.padded[0], w.padded[0]*w.padded[1]
	for i, at := range w.places[first:][:len(values)] {
		across, down := &table[at.offset[0]], &table[at.offset[1]]
		if w.depth() == 1 {
			kernel.Spread(w.cells[at.cell:], stride, across, down, values[i])
			continue
		}
		for z, weight := range table[at.offset[2]][:taps] {
			kernel.Spread(w.cells[at.cell+z*plane:], stride, across, down, kernel.Scaled(weight, values[i]))
		}
	}
	for axis := 2; axis >= 0; axis-- {
		w.margins(axis, func(margin, start []complex64) { kernel.Axpy(start, 1, margin) })
	}
}

// gather is the adjoint of spread.
func (w *Worker) gather(dst []complex64, first int) {
	for axis := range 3 {
		w.margins(axis, func(margin, start []complex64) { copy(margin, start) })
	}
	table, stride, plane := windows(), w.padded[0], w.padded[0]*w.padded[1]
	for i, at := range w.places[first:][:len(dst)] {
		across, down := &table[at.offset[0]], &table[at.offset[1]]
		if w.depth() == 1 {
			dst[i] = kernel.Gather(w.cells[at.cell:], stride, across, down)
			continue
		}
		var sum complex64
		for z, weight := range table[at.offset[2]][:taps] {
			sum += kernel.Scaled(weight, kernel.Gather(w.cells[at.cell+z*plane:], stride, across, down))
		}
		dst[i] = sum
	}
}

// Density returns weights that even out the density of the points (Pipe and Menon, MRM 41:179,
// 1999). They are 1 on a full Cartesian grid, and level off where points are too sparse to overlap.
// It stops early if cancelled returns an error.
func (w *Worker) Density(cancelled func() error) []float32 {
	const iterations = 8
	values, weights := make([]complex64, len(w.places)), make([]float32, len(w.places))
	for i := range weights {
		weights[i] = 1
	}
	cellsPerPoint := float32(w.grid.Len()) / float32(w.shape.Len())
	for i := 0; i < iterations && cancelled() == nil; i++ {
		for i, weight := range weights {
			values[i] = complex(weight*cellsPerPoint, 0)
		}
		w.spread(values, 0)
		w.gather(values, 0)
		for i, sum := range values {
			weights[i] /= real(sum)
		}
	}
	return weights
}

// Package nufft takes an image to points anywhere in k-space, and back, by Kaiser-Bessel gridding
// on a grid of twice the size. It approximates the unitary DFT
//
//	y(k) = Σ x(r)·exp(-2πi k·r) / √N,  r = (index - n/2) / n,
//
// to about 3e-4, with k in cycles per field of view.
package nufft

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

// Plan is the transform for one image shape and one list of points. It may be shared.
type Plan struct {
	shape, grid fft.Shape
	// padded has room beyond each end of the grid, so that no window has to wrap round.
	padded  fft.Shape
	rolloff [3][]float32 // undoes the window, and scales
	places  []place
}

// place is where a point's window starts on the padded grid, and which weights it has.
type place struct {
	cell   int
	offset [3]uint16
}

// GridShape is the oversampled grid for an image.
func GridShape(shape fft.Shape) fft.Shape {
	grid := fft.Shape{1, 1, 1}
	for axis, n := range shape {
		if n > 1 || axis < 2 {
			grid[axis] = kernel.Lanes * fft.FastLength((2*n+kernel.Lanes-1)/kernel.Lanes)
		}
	}
	return grid
}

// NewPlan prepares the transform. Points beyond the image's band wrap round, as in a DFT.
func NewPlan(shape fft.Shape, points [][3]float32) *Plan {
	p := &Plan{shape: shape, grid: GridShape(shape), places: make([]place, len(points))}
	p.padded = fft.Shape{p.grid[0] + kernel.Lanes, p.grid[1] + taps, p.grid[2] + p.depth() - 1}
	for axis, n := range shape {
		for i := range n {
			ratio := spectrum(0) / spectrum(float64(i-n/2)/float64(p.grid[axis]))
			p.rolloff[axis] = append(p.rolloff[axis], float32(ratio/math.Sqrt(float64(n))))
		}
	}
	strides := [3]int{1, p.padded[0], p.padded[0] * p.padded[1]}
	for axis, size := range p.grid {
		cells := float64(size) / float64(shape[axis])
		for i := 0; i < len(points) && size > 1; i++ {
			position := float64(points[i][axis]) * cells
			whole := math.Floor(position)
			first := int(whole) - (taps/2 - 1)
			if first < 0 {
				first += size
			}
			if first < 0 || first >= size {
				first = fft.Wrap(first, size)
			}
			p.places[i].cell += first * strides[axis]
			p.places[i].offset[axis] = uint16(min((position-whole)*offsets, offsets-1))
		}
	}
	return p
}

// depth is the number of planes that a window covers.
func (p *Plan) depth() int { return min(taps, p.grid[2]) }

// Worker applies a plan. Each goroutine needs its own.
type Worker struct {
	*Plan
	cells []complex64
	plans [3]*fft.Plan
	row   []complex64
}

// NewWorker allocates a grid.
func (p *Plan) NewWorker() *Worker {
	return &Worker{
		Plan: p, cells: memory.Complex(p.padded.Len()), row: make([]complex64, p.shape[0]),
		plans: [3]*fft.Plan{fft.NewPlan(p.grid[0]), fft.NewPlan(p.grid[1]), fft.NewPlan(p.grid[2])},
	}
}

// Forward sets dst to the values of image at the points from first on.
func (w *Worker) Forward(dst, image []complex64, first int) {
	clear(w.cells)
	nx, half := w.shape[0], w.shape[0]/2
	for z := range w.shape[2] {
		for y := range w.shape[1] {
			kernel.MulReal(w.row, image[(z*w.shape[1]+y)*nx:], w.rolloff[0])
			cells, scale := w.gridRow(y, z), w.rolloff[1][y]*w.rolloff[2][z]
			kernel.Scale(cells[w.grid[0]-half:], scale, w.row)
			kernel.Scale(cells[:nx-half], scale, w.row[half:])
		}
		w.transformRows(z, fft.Forward)
		w.plans[1].Columns(w.plane(z), w.padded[0], w.grid[0], fft.Forward)
	}
	w.transformDepth(fft.Forward)
	w.gather(dst, first)
}

// Adjoint sets image from the values at the points from first on.
func (w *Worker) Adjoint(image, values []complex64, first int) {
	w.spread(values, first)
	w.transformDepth(fft.Inverse)
	nx, half := w.shape[0], w.shape[0]/2
	for z := range w.shape[2] {
		w.plans[1].Columns(w.plane(z), w.padded[0], w.grid[0], fft.Inverse)
		w.transformRows(z, fft.Inverse)
		for y := range w.shape[1] {
			cells, scale := w.gridRow(y, z), w.rolloff[1][y]*w.rolloff[2][z]
			kernel.Scale(w.row[:half], scale, cells[w.grid[0]-half:])
			kernel.Scale(w.row[half:], scale, cells)
			kernel.MulReal(image[(z*w.shape[1]+y)*nx:][:nx], w.row, w.rolloff[0])
		}
	}
}

// plane returns the cells from the plane on that holds plane z of the image.
func (w *Worker) plane(z int) []complex64 {
	return w.cells[fft.Wrap(z-w.shape[2]/2, w.grid[2])*w.padded[0]*w.padded[1]:]
}

func (w *Worker) gridRow(y, z int) []complex64 {
	return w.plane(z)[fft.Wrap(y-w.shape[1]/2, w.grid[1])*w.padded[0]:][:w.grid[0]]
}

// transformRows leaves out the rows that hold no part of the image.
func (w *Worker) transformRows(z int, dir fft.Direction) {
	half := w.shape[1] / 2
	w.plans[0].Rows(w.plane(z), w.padded[0], w.shape[1]-half, dir)
	w.plans[0].Rows(w.plane(z)[(w.grid[1]-half)*w.padded[0]:], w.padded[0], half, dir)
}

func (w *Worker) transformDepth(dir fft.Direction) {
	for y := range w.grid[1] {
		w.plans[2].Columns(w.cells[y*w.padded[0]:], w.padded[0]*w.padded[1], w.grid[0], dir)
	}
}

package recon

import (
	"math"
	"slices"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/memory"
)

// lopsided reports whether a band lacks much of one side, and yet has enough of it to show the phase.
func lopsided(b kspace.Band) bool {
	short, long := min(-b.Low, b.High), max(-b.Low, b.High)
	return short >= 2 && long-short > 4 && 10*short < 9*long
}

func isPartial(bands [3]kspace.Band) bool { return slices.ContainsFunc(bands[:], lopsided) }

// partialFourier estimates the missing side of k-space by projection onto convex sets (Haacke et
// al., J Magn Reson 92:126, 1991): the image is given the phase of the symmetric centre, and the
// acquired data are put back, in turn.
type partialFourier struct {
	shape      fft.Shape
	iterations int
	grid       *fft.Grid
	// Each filter is a product of weights along the three axes.
	acquired, mirrored, centre [3][]float32
	measured, phase            []complex64
}

// newPartialFourier returns nil, which does nothing, where the bands are complete.
func newPartialFourier(shape fft.Shape, bands [3]kspace.Band, iterations int) *partialFourier {
	if iterations == 0 || !isPartial(bands) {
		return nil
	}
	p := &partialFourier{shape: shape, iterations: iterations, measured: memory.Complex(shape.Len()), phase: memory.Complex(shape.Len())}
	var axes fft.Axes
	for axis, band := range bands {
		axes[axis] = lopsided(band)
		short, long := float64(min(-band.Low, band.High)), max(-band.Low, band.High)
		for i := range shape[axis] {
			acquired, mirrored, centre := 1.0, 1.0, 1.0
			if k := fft.Signed(i, shape[axis]); axes[axis] {
				if !band.Has(k) {
					acquired = 0
				}
				if max(k, -k) > long+1 {
					mirrored = 0
				}
				centre = (1 + math.Cos(math.Pi*min(1, math.Abs(float64(k))/(short+1)))) / 2
			}
			p.acquired[axis] = append(p.acquired[axis], float32(acquired))
			p.mirrored[axis] = append(p.mirrored[axis], float32(mirrored))
			p.centre[axis] = append(p.centre[axis], float32(centre))
		}
	}
	p.grid = fft.NewGrid(shape, axes)
	return p
}

// limitToBands clears the outer k-space that a scan of reduced resolution left out. What a linear
// solver extrapolates there is mostly noise.
func limitToBands(image []complex64, shape fft.Shape, bands [3]kspace.Band) {
	var axes fft.Axes
	var weights [3][]float32
	for axis, band := range bands {
		axes[axis] = axis > 0 && shape[axis]-band.Len() > max(8, shape[axis]/16)
		weights[axis] = make([]float32, shape[axis])
		for i := range weights[axis] {
			if !axes[axis] || band.Has(fft.Signed(i, shape[axis])) {
				weights[axis][i] = 1
			}
		}
	}
	if grid := fft.NewGrid(shape, axes); grid.Points() > 1 {
		grid.Transform(image, fft.Forward)
		filter(image, image, weights, 1/float32(grid.Points()))
		grid.Transform(image, fft.Inverse)
	}
}

// filter sets dst to src times scale and a weight along each axis.
func filter(dst, src []complex64, weights [3][]float32, scale float32) {
	nx := len(weights[0])
	for z, wz := range weights[2] {
		for y, wy := range weights[1] {
			at := (z*len(weights[1]) + y) * nx
			kernel.MulReal(dst[at:][:nx], src[at:], weights[0])
			kernel.Scale(dst[at:][:nx], scale*wy*wz, dst[at:])
		}
	}
}

// complete works on an image in place.
func (p *partialFourier) complete(image []complex64) {
	if p == nil {
		return
	}
	scale, nx := 1/float32(p.grid.Points()), p.shape[0]
	p.grid.Transform(image, fft.Forward)
	filter(p.measured, image, p.acquired, scale)
	filter(p.phase, p.measured, p.centre, 1)
	p.grid.Transform(p.phase, fft.Inverse)
	// The mirror image of x in the line of phase φ is conj(x)·exp(2iφ); the projection is their mean.
	for i, value := range p.phase {
		p.phase[i] = kernel.Scaled(1/max(kernel.Square(value), 1e-30), kernel.Times(value, value))
	}
	copy(image, p.measured)
	p.grid.Transform(image, fft.Inverse)
	row := make([]complex64, nx)
	for range p.iterations {
		kernel.MulConjAdd(image, image, p.phase)
		p.grid.Transform(image, fft.Forward)
		filter(image, image, p.mirrored, scale/2)
		for z, wz := range p.acquired[2] {
			for y, wy := range p.acquired[1] {
				at := (z*p.shape[1] + y) * nx
				if line := image[at:][:nx]; wy*wz > 0 {
					kernel.MulReal(row, line, p.acquired[0])
					kernel.Blend(line, 1, line, -1, row)
					kernel.Axpy(line, 1, p.measured[at:])
				}
			}
		}
		p.grid.Transform(image, fft.Inverse)
	}
}

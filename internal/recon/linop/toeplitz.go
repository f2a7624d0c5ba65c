package linop

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/nufft"
	"forge-studio/internal/recon/team"
)

// toeplitz applies Fᴴ·W·F of a non-uniform transform without gridding, as a convolution with its
// point spread function on a grid of twice the size (Wajer and Pruessmann, ISMRM 2001, 767).
// Lines of that grid that are all zero, or that nobody wants, are never transformed.
type toeplitz struct {
	shape, grid fft.Shape
	spectrum    []float32 // lane, kx, then each kernel.Lanes lines
	workers     []toeplitzWorker
}

type toeplitzWorker struct {
	plans        [3]*fft.Plan
	lines        []complex64 // lane, ky, kz, slab
	padded, tile []complex64
}

func newToeplitz(t *team.Team, shape fft.Shape, points [][3]float32, weights []float32, gridders []*nufft.Worker) *toeplitz {
	p := &toeplitz{shape: shape, grid: nufft.GridShape(shape)}
	psf := p.pointSpread(t, points, weights, gridders)
	gx, gy, gz := p.grid[0], p.grid[1], p.grid[2]
	p.spectrum = make([]float32, p.grid.Len())
	p.workers = team.Each(t, func() toeplitzWorker {
		return toeplitzWorker{
			plans:  [3]*fft.Plan{fft.NewPlan(gx), fft.NewPlan(gy), fft.NewPlan(gz)},
			lines:  memory.Complex((shape[0] + lanes - 1) / lanes * p.slabStride()),
			padded: make([]complex64, max(gx, gy)*lanes), tile: make([]complex64, max(gx, gy)*lanes),
		}
	})
	t.Run(gx/lanes, func(worker, slab int) {
		plans := p.workers[worker].plans
		for z := range gz {
			plans[1].Columns(psf[z*gy*gx+slab*lanes:], gx, lanes, fft.Forward)
		}
		for y := range gy {
			plans[2].Columns(psf[y*gx+slab*lanes:], gy*gx, lanes, fft.Forward)
		}
	})
	scale := float32(2 / math.Sqrt(float64(shape.Len())) / float64(p.grid.Len()))
	t.Run(gy*gz/lanes, func(worker, block int) {
		w := &p.workers[worker]
		kernel.Transpose(w.tile, lanes, psf[block*lanes*gx:], gx, lanes, gx)
		w.plans[0].Tile(w.tile, lanes, w.tile, lanes, fft.Forward)
		for i, value := range w.tile[:gx*lanes] {
			p.spectrum[block*lanes*gx+i] = scale * real(value)
		}
	})
	return p
}

// pointSpread returns the half of the function that has x ≥ 0, with x = 0 halved. It is Hermitian,
// so the spectrum of the whole is twice the real part of that. Each block of the image's size comes
// from one adjoint transform of shifted weights.
func (p *toeplitz) pointSpread(t *team.Team, points [][3]float32, weights []float32, gridders []*nufft.Worker) []complex64 {
	psf, shape := memory.Complex(p.grid.Len()), p.shape
	images := team.Each(t, func() []complex64 { return memory.Complex(shape.Len()) })
	t.Run(2*min(2, shape[2]), func(worker, block int) {
		first := [3]int{0, -(block % 2) * shape[1], -(block / 2) * shape[2]}
		var turns [3]float64
		for axis, n := range shape {
			turns[axis] = 2 * math.Pi * float64(first[axis]+n/2) / float64(n)
		}
		values := make([]complex64, len(points))
		for i, k := range points {
			values[i] = kernel.Scaled(weights[i], kernel.Phasor(turns[0]*float64(k[0])+turns[1]*float64(k[1])+turns[2]*float64(k[2])))
		}
		gridders[worker].Adjoint(images[worker], values, 0)
		for z := range shape[2] {
			for y := range shape[1] {
				row := psf[(fft.Wrap(first[2]+z, p.grid[2])*p.grid[1]+fft.Wrap(first[1]+y, p.grid[1]))*p.grid[0]:]
				copy(row, images[worker][(z*shape[1]+y)*shape[0]:][:shape[0]])
				row[0] /= 2
			}
		}
	})
	return psf
}

// slabStride has a spare row, which spreads the slabs over the cache's sets.
func (p *toeplitz) slabStride() int { return (p.grid[1]*p.grid[2] + lanes) * lanes }

// apply sets dst to the convolution of one coil's view of x, seen through that coil again.
func (p *toeplitz) apply(worker int, dst, x, maps *Slabs, coil int) {
	w := &p.workers[worker]
	plane, gridPlane, stride := p.shape[1]*lanes, p.grid[1]*lanes, p.slabStride()
	clear(w.padded)
	for slab := range x.Count() {
		lines := w.lines[slab*stride:][:stride]
		for z := range p.shape[2] {
			kernel.Mul(w.padded[:plane], maps.Slab(slab, coil)[z*plane:], x.Slab(slab, 0)[z*plane:])
			w.plans[1].Tile(lines[z*gridPlane:], lanes, w.padded, lanes, fft.Forward)
		}
		clear(lines[p.shape[2]*gridPlane:])
		w.plans[2].Columns(lines, gridPlane, gridPlane, fft.Forward)
	}
	clear(w.padded)
	const block = lanes * lanes
	tile := w.tile[:p.grid[0]*lanes]
	for i := range p.grid[1] * p.grid[2] / lanes {
		for slab := range x.Count() {
			kernel.Transpose(w.padded[slab*block:], lanes, w.lines[slab*stride+i*block:], lanes, lanes, lanes)
		}
		w.plans[0].Tile(tile, lanes, w.padded, lanes, fft.Forward)
		kernel.MulReal(tile, tile, p.spectrum[i*len(tile):])
		w.plans[0].Tile(tile, lanes, tile, lanes, fft.Inverse)
		for slab := range x.Count() {
			kernel.Transpose(w.lines[slab*stride+i*block:], lanes, tile[slab*block:], lanes, lanes, lanes)
		}
	}
	for slab := range x.Count() {
		lines, out := w.lines[slab*stride:], dst.Slab(slab, 0)
		w.plans[2].Columns(lines, gridPlane, gridPlane, fft.Inverse)
		clear(out)
		for z := range p.shape[2] {
			w.plans[1].Tile(w.tile, lanes, lines[z*gridPlane:], lanes, fft.Inverse)
			kernel.MulConjAdd(out[z*plane:][:plane], maps.Slab(slab, coil)[z*plane:], w.tile)
		}
	}
}

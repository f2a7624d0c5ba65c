package linop

import (
	"math"
	"slices"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/team"
)

// Fourier takes one slab of an image to the acquired lines: a DFT along y and z, then sampling.
// Workers of a team may use it at the same time.
type Fourier struct {
	ny, nz  int
	runs    []run
	weights []complex64 // for each line: the scale, and the phase that centres the image
	conj    []complex64
	sampled []bool      // partitions that have a line
	mask    []complex64 // y, z; with the scale of a transform there and back
	planar  bool        // all partitions have the same lines, so Normal need not transform along z
	workers []fourierWorker
}

// run is a stretch of lines that are neighbours on the grid too.
type run struct{ line, cell, count int }

type fourierWorker struct {
	alongY, alongZ *fft.Plan
	tile           []complex64
}

// NewFourier prepares the transform of images of the given shape to distinct lines.
func NewFourier(t *team.Team, shape fft.Shape, lines []kspace.Position) *Fourier {
	ny, nz := shape[1], shape[2]
	f := &Fourier{ny: ny, nz: nz, sampled: make([]bool, nz), mask: make([]complex64, ny*nz), planar: true}
	scale := float32(1 / math.Sqrt(float64(ny*nz)))
	for line, at := range lines {
		y, z := fft.Wrap(at.Y, ny), fft.Wrap(at.Z, nz)
		if last := len(f.runs) - 1; last >= 0 && f.runs[last].cell+f.runs[last].count == z*ny+y {
			f.runs[last].count++
		} else {
			f.runs = append(f.runs, run{line, z*ny + y, 1})
		}
		weight := kernel.Scaled(scale, kernel.Phasor(2*math.Pi*(float64(y*(ny/2)%ny)/float64(ny)+float64(z*(nz/2)%nz)/float64(nz))))
		f.weights, f.conj = append(f.weights, weight), append(f.conj, kernel.Conj(weight))
		f.sampled[z], f.mask[y*nz+z] = true, complex(scale*scale, 0)
	}
	for column := range slices.Chunk(f.mask, nz) {
		f.planar = f.planar && !slices.ContainsFunc(column, func(m complex64) bool { return m != column[0] })
	}
	if f.planar {
		for y := range ny {
			f.mask[y] = kernel.Scaled(float32(nz), f.mask[y*nz])
		}
		f.mask = f.mask[:ny]
	}
	f.workers = team.Each(t, func() fourierWorker {
		return fourierWorker{fft.NewPlan(ny), fft.NewPlan(nz), make([]complex64, max(ny, nz)*lanes)}
	})
	return f
}

// Forward sets lines from slab, and overwrites slab.
func (f *Fourier) Forward(worker int, lines, slab []complex64) {
	w, plane := &f.workers[worker], f.ny*lanes
	w.alongZ.Columns(slab, plane, plane, fft.Forward)
	for z := range f.nz {
		w.alongY.Columns(slab[z*plane:], lanes, lanes, fft.Forward)
	}
	for _, r := range f.runs {
		kernel.ScaleRows(lines[r.line*lanes:], lanes, slab[r.cell*lanes:], lanes, f.weights[r.line:][:r.count])
	}
}

// Adjoint sets slab from lines, with zeros for those that are missing.
func (f *Fourier) Adjoint(worker int, slab, lines []complex64) {
	w, plane := &f.workers[worker], f.ny*lanes
	if len(f.weights) < f.ny*f.nz {
		clear(slab)
	}
	for _, r := range f.runs {
		kernel.ScaleRows(slab[r.cell*lanes:], lanes, lines[r.line*lanes:], lanes, f.conj[r.line:][:r.count])
	}
	for z, sampled := range f.sampled {
		if sampled {
			w.alongY.Columns(slab[z*plane:], lanes, lanes, fft.Inverse)
		}
	}
	w.alongZ.Columns(slab, plane, plane, fft.Inverse)
}

// addNormal adds conj(coil)·Fᴴ·F·coil·x to sum. Each tile goes through as many steps as it can
// while it is in the first-level cache. grid is scratch space of gridLen.
func (f *Fourier) addNormal(worker int, sum, coil, x, grid []complex64) {
	w, plane := &f.workers[worker], f.ny*lanes
	tile, stride := w.tile[:plane], plane+lanes // the odd stride spreads planes over the cache's sets
	for z := range f.nz {
		kernel.Mul(tile, coil[z*plane:], x[z*plane:])
		if !f.planar {
			w.alongY.Tile(grid[z*stride:], lanes, tile, lanes, fft.Forward)
			continue
		}
		w.alongY.Tile(tile, lanes, tile, lanes, fft.Forward)
		kernel.ScaleRows(tile, lanes, tile, lanes, f.mask)
		w.alongY.Tile(tile, lanes, tile, lanes, fft.Inverse)
		kernel.MulConjAdd(sum[z*plane:][:plane], coil[z*plane:], tile)
	}
	if f.planar {
		return
	}
	for y := range f.ny {
		w.alongZ.Tile(w.tile, lanes, grid[y*lanes:], stride, fft.Forward)
		kernel.ScaleRows(w.tile, lanes, w.tile, lanes, f.mask[y*f.nz:][:f.nz])
		w.alongZ.Tile(grid[y*lanes:], stride, w.tile, lanes, fft.Inverse)
	}
	for z := range f.nz {
		w.alongY.Tile(tile, lanes, grid[z*stride:], lanes, fft.Inverse)
		kernel.MulConjAdd(sum[z*plane:][:plane], coil[z*plane:], tile)
	}
}

func (f *Fourier) gridLen() int { return (f.ny + 1) * f.nz * lanes }

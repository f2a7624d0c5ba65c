package linop

import (
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
)

// Cartesian is the SENSE encoding (Pruessmann et al., MRM 42:952, 1999) of an image into the Data
// of a kspace.Hybrid: coil maps, then Fourier.
type Cartesian struct {
	team     *team.Team
	maps     *Slabs
	fourier  *Fourier
	lines    int
	workers  []cartesianWorker
	dst, src []complex64

	forward, adjoint, normal team.Task
}

type cartesianWorker struct{ x, sum, grid []complex64 }

// NewCartesian prepares the encoding into the given lines.
func NewCartesian(t *team.Team, maps *Slabs, lines []kspace.Position) *Cartesian {
	c := &Cartesian{team: t, maps: maps, fourier: NewFourier(t, maps.Shape, lines), lines: len(lines)}
	c.workers = team.Each(t, func() cartesianWorker {
		return cartesianWorker{memory.Complex(maps.SlabLen()), memory.Complex(maps.SlabLen()), memory.Complex(c.fourier.gridLen())}
	})
	c.forward, c.adjoint, c.normal = c.forwardSlab, c.adjointSlab, c.normalSlab
	return c
}

// Forward implements Operator.
func (c *Cartesian) Forward(dst, x []complex64) { c.run(c.forward, dst, x) }

// Adjoint implements Operator.
func (c *Cartesian) Adjoint(dst, y []complex64) { c.run(c.adjoint, dst, y) }

// Normal implements Operator.
func (c *Cartesian) Normal(dst, x []complex64) { c.run(c.normal, dst, x) }

func (c *Cartesian) run(task team.Task, dst, src []complex64) {
	c.dst, c.src = dst, src
	c.team.Run(c.maps.Count(), task)
}

func (c *Cartesian) tile(data []complex64, slab, coil int) []complex64 {
	return data[(slab*c.maps.Images+coil)*c.lines*lanes:]
}

func (c *Cartesian) forwardSlab(worker, slab int) {
	w := &c.workers[worker]
	Cut(w.x, c.src, c.maps.Shape, slab)
	for coil := range c.maps.Images {
		kernel.Mul(w.sum, c.maps.Slab(slab, coil), w.x)
		c.fourier.Forward(worker, c.tile(c.dst, slab, coil), w.sum)
	}
}

func (c *Cartesian) adjointSlab(worker, slab int) {
	w := &c.workers[worker]
	clear(w.sum)
	for coil := range c.maps.Images {
		c.fourier.Adjoint(worker, w.x, c.tile(c.src, slab, coil))
		kernel.MulConjAdd(w.sum, c.maps.Slab(slab, coil), w.x)
	}
	Paste(c.dst, w.sum, c.maps.Shape, slab)
}

func (c *Cartesian) normalSlab(worker, slab int) {
	w := &c.workers[worker]
	Cut(w.x, c.src, c.maps.Shape, slab)
	clear(w.sum)
	for coil := range c.maps.Images {
		c.fourier.addNormal(worker, w.sum, c.maps.Slab(slab, coil), w.x, w.grid)
	}
	Paste(c.dst, w.sum, c.maps.Shape, slab)
}

package linop

import (
	"math"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/nufft"
	"forge-studio/internal/recon/team"
)

// Model describes a non-Cartesian scan. Each sample of each coil is
//
//	√weight · Σ map(r)·x(r)·shotPhase(r)·exp(-i(2π k·r + field(r)·t)) / √N.
type Model struct {
	Maps   *Slabs
	Points [][3]float32
	// Weights has one entry for each point.
	Weights []float32
	// Shots cover all points in order, or are nil where there are no phase maps.
	Shots []Shot
	// Segments approximate the field's effect, and are nil where there is none.
	Segments *Segments
}

// Shot is a range of points that share a phase map, given as unit numbers.
type Shot struct {
	First, End int
	Phase      []complex64
}

func (m *Model) shots() []Shot {
	if m.Shots == nil {
		return []Shot{{End: len(m.Points)}}
	}
	return m.Shots
}

// NonCartesian is the encoding of a Model by gridding. Its data have a row of samples for each coil.
type NonCartesian struct {
	model    Model
	shots    []Shot
	roots    []float32
	toeplitz *toeplitz // nil where phases or a field rule it out
	gridders []*nufft.Worker
	workers  []coilWorker
	team     *team.Team
	x, sum   *Slabs
	dst, src []complex64

	forward                     team.Task
	adjoint, gridded, convolved *team.InOrder
}

type coilWorker struct {
	view, part, back    []complex64 // images
	samples, share, cut []complex64
	result              *Slabs
}

// NewNonCartesian prepares the encoding. plan must be that of the model's shape and points.
func NewNonCartesian(t *team.Team, m Model, plan *nufft.Plan) *NonCartesian {
	shape, count := m.Maps.Shape, len(m.Points)
	n := &NonCartesian{model: m, shots: m.shots(), team: t, x: NewSlabs(shape, 1), sum: NewSlabs(shape, 1), gridders: team.Each(t, plan.NewWorker)}
	n.roots = make([]float32, count)
	for i, weight := range m.Weights {
		n.roots[i] = float32(math.Sqrt(float64(weight)))
	}
	n.workers = team.Each(t, func() coilWorker {
		return coilWorker{
			view: memory.Complex(shape.Len()), part: memory.Complex(shape.Len()), back: memory.Complex(shape.Len()),
			samples: memory.Complex(count), share: memory.Complex(count), cut: memory.Complex(n.x.SlabLen()), result: NewSlabs(shape, 1),
		}
	})
	if m.Shots == nil && m.Segments == nil {
		n.toeplitz = newToeplitz(t, shape, m.Points, m.Weights, n.gridders)
	}
	add := func(slot, _ int) { kernel.Axpy(n.sum.Data, 1, n.workers[slot].result.Data) }
	n.forward = func(worker, coil int) { n.encode(worker, n.dst[coil*count:][:count], coil) }
	n.adjoint = t.InOrder(func(slot, coil int) { n.decode(slot, n.src[coil*count:][:count], coil) }, add)
	n.convolved = t.InOrder(func(slot, coil int) { n.toeplitz.apply(slot, n.workers[slot].result, n.x, m.Maps, coil) }, add)
	n.gridded = t.InOrder(func(slot, coil int) {
		n.encode(slot, n.workers[slot].samples, coil)
		n.decode(slot, n.workers[slot].samples, coil)
	}, add)
	return n
}

// Weigh multiplies measured data by the roots of the weights, as the model does.
func (n *NonCartesian) Weigh(data []complex64) {
	for ; len(data) > 0; data = data[len(n.roots):] {
		kernel.MulReal(data[:len(n.roots)], data, n.roots)
	}
}

// Forward implements Operator.
func (n *NonCartesian) Forward(dst, x []complex64) {
	n.x.Set(0, x)
	n.dst = dst
	n.team.Run(n.model.Maps.Images, n.forward)
}

// Adjoint implements Operator.
func (n *NonCartesian) Adjoint(dst, y []complex64) {
	n.src = y
	n.sumCoils(dst, n.adjoint)
}

// Normal implements Operator.
func (n *NonCartesian) Normal(dst, x []complex64) {
	if n.x.Set(0, x); n.toeplitz != nil {
		n.sumCoils(dst, n.convolved)
	} else {
		n.sumCoils(dst, n.gridded)
	}
}

func (n *NonCartesian) sumCoils(dst []complex64, loop *team.InOrder) {
	clear(n.sum.Data)
	loop.Run(n.model.Maps.Images)
	n.sum.Get(dst, 0)
}

// encode sets dst to one coil's samples of n.x.
func (n *NonCartesian) encode(worker int, dst []complex64, coil int) {
	w, segments := &n.workers[worker], n.model.Segments
	for slab := range n.x.Count() {
		kernel.Mul(w.result.Slab(slab, 0), n.model.Maps.Slab(slab, coil), n.x.Slab(slab, 0))
	}
	w.result.Get(w.view, 0)
	for _, shot := range n.shots {
		view, out := w.view, dst[shot.First:shot.End]
		if shot.Phase != nil {
			view = w.back
			kernel.Mul(view, w.view, shot.Phase)
		}
		if segments == nil {
			n.gridders[worker].Forward(out, view, shot.First)
			continue
		}
		clear(out)
		for l := 0; l < segments.Images.Rows && n.team.Err() == nil; l++ {
			kernel.Mul(w.part, view, segments.Images.Row(l))
			n.gridders[worker].Forward(w.share[:len(out)], w.part, shot.First)
			kernel.MulAdd(out, segments.Weights.Row(l)[shot.First:], w.share)
		}
	}
	n.Weigh(dst)
}

// decode is the adjoint of encode, into the worker's result. y may be the worker's samples.
func (n *NonCartesian) decode(worker int, y []complex64, coil int) {
	w, segments := &n.workers[worker], n.model.Segments
	kernel.MulReal(w.samples, y, n.roots)
	clear(w.view)
	for _, shot := range n.shots {
		in := w.samples[shot.First:shot.End]
		if segments == nil {
			n.gridders[worker].Adjoint(w.back, in, shot.First)
		} else {
			clear(w.back)
			for l := 0; l < segments.Images.Rows && n.team.Err() == nil; l++ {
				share := w.share[:len(in)]
				clear(share)
				kernel.MulConjAdd(share, segments.Weights.Row(l)[shot.First:], in)
				n.gridders[worker].Adjoint(w.part, share, shot.First)
				kernel.MulConjAdd(w.back, segments.Images.Row(l), w.part)
			}
		}
		if shot.Phase != nil {
			kernel.MulConjAdd(w.view, shot.Phase, w.back)
		} else {
			kernel.Axpy(w.view, 1, w.back)
		}
	}
	for slab := range n.x.Count() {
		out, cut := w.result.Slab(slab, 0), w.cut
		Cut(cut, w.view, n.x.Shape, slab)
		clear(out)
		kernel.MulConjAdd(out, n.model.Maps.Slab(slab, coil), cut)
	}
}

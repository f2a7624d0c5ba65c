package linop

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// Field is off-resonance as Exact takes it.
type Field struct {
	// Radians per second for each voxel, and the time of each sample. Both are nil for no field.
	Map, Seconds []float32
	// Gradients adds the loss of signal within a box-shaped voxel, from the encoding and from the
	// slope of the field (Fessler and Noll, ISBI 2007, 464).
	Gradients bool
}

// Exact is the encoding of a Model with unit weights by direct summation. Its time grows with
// voxels times samples. It ignores the model's Segments.
type Exact struct {
	model    Model
	shots    []Shot
	field    Field
	slopes   [3][]float32 // cycles per second and voxel
	maps     *linalg.Matrix
	team     *team.Team
	workers  []exactWorker
	samples  []complex64
	dst, src []complex64

	forward, adjoint team.Task
}

type exactWorker struct {
	wave, row []complex64
	sums      []complex64
}

// NewExact prepares the encoding.
func NewExact(t *team.Team, m Model, field Field) *Exact {
	shape, coils := m.Maps.Shape, m.Maps.Images
	e := &Exact{model: m, shots: m.shots(), field: field, team: t, samples: make([]complex64, coils*len(m.Points))}
	maps := linalg.New(coils, shape.Len())
	for coil := range coils {
		m.Maps.Get(maps.Row(coil), coil)
	}
	e.maps = maps
	if field.Gradients {
		e.slopes = slopes(field.Map, shape)
	}
	e.workers = team.Each(t, func() exactWorker {
		return exactWorker{make([]complex64, shape[0]), make([]complex64, shape[0]), make([]complex64, coils*shape[0])}
	})
	e.forward, e.adjoint = e.forwardPoint, e.adjointRow
	return e
}

func slopes(field []float32, shape fft.Shape) (slopes [3][]float32) {
	stride := 1
	for axis, n := range shape {
		slopes[axis] = make([]float32, shape.Len())
		for i := 0; i < len(field) && n > 1; i++ {
			back, ahead := min(1, i/stride%n), min(1, n-1-i/stride%n)
			slopes[axis][i] = (field[i+ahead*stride] - field[i-back*stride]) / float32(back+ahead) / (2 * math.Pi)
		}
		stride *= n
	}
	return slopes
}

// Forward implements Operator.
func (e *Exact) Forward(dst, x []complex64) {
	e.dst, e.src = dst, x
	e.team.Run(len(e.model.Points), e.forward)
}

// Adjoint implements Operator.
func (e *Exact) Adjoint(dst, y []complex64) {
	e.dst, e.src = dst, y
	e.team.Run(e.model.Maps.Shape[1]*e.model.Maps.Shape[2], e.adjoint)
}

// Normal implements Operator.
func (e *Exact) Normal(dst, x []complex64) {
	e.Forward(e.samples, x)
	e.Adjoint(dst, e.samples)
}

// wave sets dst to the conjugate of what one row of voxels adds to one sample, before the coils.
func (e *Exact) wave(dst []complex64, point, row int, phase []complex64) {
	shape, k := e.model.Maps.Shape, e.model.Points[point]
	var perVoxel [3]float64
	for axis, n := range shape {
		perVoxel[axis] = float64(k[axis]) / float64(n)
	}
	cycles := perVoxel[1]*float64(row%shape[1]-shape[1]/2) + perVoxel[2]*float64(row/shape[1]-shape[2]/2)
	scale, time := 1/math.Sqrt(float64(shape.Len())), 0.0
	if e.field.Map != nil {
		time = float64(e.field.Seconds[point])
	}
	for x := range dst {
		i, size := row*shape[0]+x, scale
		angle := 2 * math.Pi * (cycles + perVoxel[0]*float64(x-shape[0]/2))
		if e.field.Map != nil {
			angle += float64(e.field.Map[i]) * time
		}
		for axis := 0; axis < 3 && e.field.Gradients; axis++ {
			if u := math.Pi * (perVoxel[axis] + float64(e.slopes[axis][i])*time); u != 0 {
				size *= math.Sin(u) / u
			}
		}
		if dst[x] = kernel.Scaled(float32(size), kernel.Phasor(angle)); phase != nil {
			dst[x] = kernel.Times(dst[x], kernel.Conj(phase[i]))
		}
	}
}

func (e *Exact) forwardPoint(worker, point int) {
	w, nx, shot := &e.workers[worker], e.model.Maps.Shape[0], 0
	for point >= e.shots[shot].End {
		shot++
	}
	sums := w.sums
	clear(sums)
	for row := range e.maps.Cols / nx {
		e.wave(w.wave, point, row, e.shots[shot].Phase)
		clear(w.row)
		kernel.MulConjAdd(w.row, w.wave, e.src[row*nx:])
		for coil := range e.maps.Rows {
			kernel.MulAdd(sums[coil*nx:][:nx], w.row, e.maps.Row(coil)[row*nx:])
		}
	}
	for coil := range e.maps.Rows {
		var sum complex64
		for _, value := range sums[coil*nx:][:nx] {
			sum += value
		}
		e.dst[coil*len(e.model.Points)+point] = sum
	}
}

func (e *Exact) adjointRow(worker, row int) {
	w, nx := &e.workers[worker], e.model.Maps.Shape[0]
	clear(w.sums)
	for _, shot := range e.shots {
		for point := shot.First; point < shot.End; point++ {
			e.wave(w.wave, point, row, shot.Phase)
			for coil := range e.maps.Rows {
				kernel.Axpy(w.sums[coil*nx:][:nx], e.src[coil*len(e.model.Points)+point], w.wave)
			}
		}
	}
	out := e.dst[row*nx:][:nx]
	clear(out)
	for coil := range e.maps.Rows {
		kernel.MulConjAdd(out, e.maps.Row(coil)[row*nx:], w.sums[coil*nx:])
	}
}

package recon

import (
	"math"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
)

// combiner makes one image of the lines of several coils, by root-sum-of-squares.
type combiner struct {
	job  *Job
	pocs int
	// references holds each slice's virtual coil whose phase is shown. All frames share it, so
	// that their phases can be compared.
	references []shared[[]complex64]
}

func (j *Job) newCombiner(pocs int) *combiner {
	return &combiner{job: j, pocs: pocs, references: make([]shared[[]complex64], len(j.Layout.Slices))}
}

func (m *combiner) needsCoilImages(bands [3]kspace.Band) bool {
	return m.job.Phase || m.pocs > 0 && isPartial(bands)
}

func (m *combiner) cost(bands [3]kspace.Band) cost {
	if m.needsCoilImages(bands) {
		return cost{image: 12 * m.job.voxels(), thread: 24*m.job.voxels() + m.job.slabBytes()}
	}
	return cost{thread: 1.5 * m.job.slabBytes()}
}

// put stores the image of h, whose coils came from the channels by mix.
func (m *combiner) put(c crew, h *kspace.Hybrid, bands [3]kspace.Band, mix *linalg.Matrix, image kspace.Image, r *Result) error {
	shape := m.job.Layout.Shape()
	fourier, slabLen := linop.NewFourier(c.Team, shape, h.Positions), kernel.Lanes*shape[1]*shape[2]
	slabs := team.Each(c.Team, func() []complex64 { return memory.Complex(slabLen) })
	if !m.needsCoilImages(bands) {
		sums := team.Each(c.Team, func() []float32 { return make([]float32, slabLen) })
		c.Run(kspace.Slabs(h.Width), func(worker, slab int) {
			clear(sums[worker])
			for coil := range h.Coils {
				fourier.Adjoint(worker, slabs[worker], h.Tile(slab, coil))
				kernel.AddSquares(sums[worker], slabs[worker])
			}
			r.putSquares(image, sums[worker], slab*kernel.Lanes, kernel.Lanes)
		})
		return nil
	}

	var virtual, weights []complex64
	if m.job.Phase {
		var err error
		weights, err = m.references[image.Slice].get(func() ([]complex64, error) { return strongestMode(c, m.job.Layout, image.Slice, mix) })
		if err != nil {
			return err
		}
		virtual = memory.Complex(shape.Len())
	}
	squares := make([]float32, shape.Len())
	images := team.Each(c.Team, func() []complex64 { return memory.Complex(shape.Len()) })
	fillers := team.Each(c.Team, func() *partialFourier { return newPartialFourier(shape, bands, m.pocs) })
	c.InOrder(func(slot, coil int) {
		for slab := range kspace.Slabs(h.Width) {
			fourier.Adjoint(slot, slabs[slot], h.Tile(slab, coil))
			linop.Paste(images[slot], slabs[slot], shape, slab)
		}
		fillers[slot].complete(images[slot])
	}, func(slot, coil int) {
		if kernel.AddSquares(squares, images[slot]); virtual != nil {
			kernel.Axpy(virtual, weights[coil], images[slot])
		}
	}).Run(h.Coils)
	r.putSquares(image, squares, 0, shape[0])
	r.putPhase(image, virtual)
	return nil
}

// strongestMode returns the weights of the first principal component of a slice's coils, with the
// largest weight real. A single coil so keeps its own phase.
func strongestMode(c crew, l *kspace.Layout, slice int, mix *linalg.Matrix) ([]complex64, error) {
	data, err := l.NewReader(c.Team).CentralData(slice, mix)
	if err != nil {
		return nil, err
	}
	weights := linalg.NewEigen(c.Team, linalg.Covariance(c.Team, data)).Vectors(1).Conjugate().Row(0)
	var largest complex64
	for _, w := range weights {
		if kernel.Square(w) > kernel.Square(largest) {
			largest = w
		}
	}
	turn := kernel.Phasor(-math.Atan2(float64(imag(largest)), float64(real(largest))))
	for i := range weights {
		weights[i] *= turn
	}
	return weights, nil
}

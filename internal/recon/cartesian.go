package recon

import (
	"context"
	"math/rand/v2"
	"slices"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/solve"
)

// Penalty is what is added to the misfit, and decides the solver.
type Penalty string

// The penalties.
const (
	Roughness      Penalty = "roughness" // squared first differences, by conjugate gradients
	Wavelet        Penalty = "wavelet"   // L1 of the wavelet coefficients, by FISTA
	TotalVariation Penalty = "tv"        // by ADMM
)

// CartesianOptions are those of Cartesian.
type CartesianOptions struct {
	Penalty Penalty
	// Regularisation is the penalty's weight. For the L1 penalties it is a share of the bright end
	// of the zero-filled image, so that the data's scale never matters.
	Regularisation float64
	Iterations     int
	POCS           int
}

// Cartesian solves for the image with coil maps: SENSE or compressed sensing.
func (j *Job) Cartesian(ctx context.Context, calibration *coil.Calibration, o CartesianOptions) (*Result, error) {
	l, shape := j.Layout, j.Layout.Shape()
	if !l.Cartesian {
		return nil, errNotCartesian
	}
	coils, arrays := float64(mostCoils(calibration)), map[Penalty]float64{Roughness: 9, Wavelet: 6, TotalVariation: 17}[o.Penalty]
	c := cost{image: 8*j.voxels()*(coils+arrays) + coils*j.hybridBytes(), thread: (3 + coils) * j.slabBytes()}
	return j.reconstruct(ctx, c, func(c crew, image kspace.Image, r *Result) error {
		lines, slice := l.Lines(image), calibration.Slices[image.Slice]
		if lattice, ok := kspace.FindLattice(lines.Positions); ok && lattice.Acceleration() > slice.Mix.Rows {
			l.Warn("The acceleration is %d, more than the number of coils, so aliasing will remain.", lattice.Acceleration())
		}
		h, err := c.Hybrid(lines, slice.Mix)
		if err != nil {
			return err
		}
		encoding := linop.NewCartesian(c.Team, slice.Maps.Expand(c.Team, shape, calibration.Crop), h.Positions)
		solver := j.solver(c, problem(encoding, h.Data, shape), o)
		if err := j.iterate(ctx, solver, o.Iterations, image, r); err != nil {
			return err
		}
		if o.Penalty == Roughness {
			limitToBands(solver.Solution(), shape, l.Bands(lines))
		}
		newPartialFourier(shape, l.Bands(lines), o.POCS).complete(solver.Solution())
		r.put(image, solver.Solution())
		return nil
	})
}

func (j *Job) solver(c crew, p solve.Problem, o CartesianOptions) solve.Solver {
	shape := j.Layout.Shape()
	if o.Penalty == Roughness {
		return solve.NewCG(p, o.Regularisation, linop.NewGradient(shape, 3).Normal)
	}
	weight := o.Regularisation * brightEnd(p.Projection)
	if o.Penalty == TotalVariation {
		// A voxel has a share in several differences, and in about one wavelet coefficient.
		return solve.NewADMM(p, weight/2, linop.NewGradient(shape, 3))
	}
	// Moving the wavelets about hides their grid (Figueiredo and Nowak, IEEE TIP 12:906, 2003).
	wavelet, shifts := linop.NewWavelet(c.Team, shape), rand.NewPCG(1, 1)
	return solve.NewFISTA(p, func(x []complex64) float64 {
		wavelet.Shifts = uint32(shifts.Uint64())
		wavelet.Forward(x, x)
		norm := wavelet.Shrink(x, float32(weight))
		wavelet.Adjoint(x, x)
		return weight * norm
	})
}

// brightEnd estimates the 99th percentile of the magnitudes that are not zero.
func brightEnd(image []complex64) float64 {
	const probes = 1 << 13
	var sizes []float32
	pick := rand.New(rand.NewPCG(1, 1))
	for range probes {
		if value := image[pick.IntN(len(image))]; value != 0 {
			sizes = append(sizes, kernel.Abs(value))
		}
	}
	if sizes == nil {
		return 0
	}
	slices.Sort(sizes)
	return float64(sizes[len(sizes)*99/100])
}

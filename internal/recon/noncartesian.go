package recon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/nufft"
	"forge-studio/internal/recon/solve"
)

// Transform is how the Fourier sum is taken.
type Transform string

// The transforms, by their names in FORGE.
const (
	NUFFT        Transform = "NUFFT"
	DFT          Transform = "DFT"
	DFTGradients Transform = "DFTGrads"
)

// MostSegments limits the time segments.
const MostSegments = 64

// NonCartesianOptions are those of NonCartesian.
type NonCartesianOptions struct {
	Transform  Transform
	Iterations int
	// Density weights the samples, which speeds up convergence. Only NUFFT does so.
	Density bool
	// Segments is the number of time segments: 0 picks enough, and 1 ignores the FieldMap.
	Segments     int
	Interpolator linop.Interpolator
	// ShotPhases uses the file's PhaseMaps.
	ShotPhases bool

	// Regularisation is the weight of the squared differences along the first PenalisedAxes axes.
	// They hold back the noise of outer k-space, where most trajectories are sparse.
	Regularisation float64
	PenalisedAxes  int
	// Plain states the problem as FORGE does, with neither the Fourier sum nor the maps scaled.
	// Otherwise the encoding has a norm of about 1.
	Plain bool
}

// NonCartesian solves for the image of any trajectory by conjugate gradients (Pruessmann et al.,
// MRM 46:638, 2001). The file's own maps come before those of the calibration.
func (j *Job) NonCartesian(ctx context.Context, calibration *coil.Calibration, o NonCartesianOptions) (*Result, error) {
	l, shape := j.Layout, j.Layout.Shape()
	if l.Cartesian {
		return nil, errors.New("this is a Cartesian scan; use the workflow cartesian-sense, or cartesian-fft if it is fully sampled")
	}
	file, err := openStored(l, o.Segments != 1 || o.Transform != NUFFT, o.ShotPhases)
	if err != nil {
		return nil, err
	}
	for name, used := range []bool{file.sense != nil, file.field != nil, file.phase != nil} {
		if used {
			j.Report.Info("Using the file's " + []string{senseMap, fieldMap, phaseMaps}[name] + ".")
		}
	}
	return j.reconstruct(ctx, j.nonCartesianCost(file, mostCoils(calibration), o), func(c crew, image kspace.Image, r *Result) error {
		slice := calibration.Slices[image.Slice]
		samples, err := c.Samples(image, slice.Mix)
		if err != nil {
			return err
		}
		model, scale := linop.Model{Points: samples.Points}, float32(1)
		if file.sense == nil {
			model.Maps = slice.Maps.Expand(c.Team, shape, calibration.Crop)
		} else if model.Maps, scale, err = file.maps(image.Slice, slice.Mix); err != nil {
			return err
		}
		if model.Shots, err = file.shots(samples.Shots); err != nil {
			return err
		}
		field, err := file.frequencies(image.Slice)
		if err != nil {
			return err
		}
		encoding, err := j.encoding(c, model, field, samples, o)
		if err != nil {
			return err
		}
		weight := o.Regularisation
		if o.Plain {
			scale *= float32(math.Sqrt(float64(shape.Len())))
			weight /= float64(scale) * float64(scale)
		}
		cg := solve.NewCG(problem(encoding, samples.Data.Data, shape), weight, linop.NewGradient(shape, o.PenalisedAxes).Normal)
		if err := j.iterate(ctx, cg, o.Iterations, image, r); err != nil {
			return err
		}
		kernel.Scale(cg.Solution(), 1/scale, cg.Solution())
		r.put(image, cg.Solution())
		return nil
	})
}

// encoding completes the model, and weights the samples to match.
func (j *Job) encoding(c crew, m linop.Model, field []float32, samples *kspace.Samples, o NonCartesianOptions) (linop.Operator, error) {
	if field != nil && slices.Max(samples.Seconds) == slices.Min(samples.Seconds) {
		j.Layout.Warn("The scan gives no sample times, so its FieldMap was not used.")
		field = nil
	}
	if o.Transform != NUFFT {
		return linop.NewExact(c.Team, m, linop.Field{Map: field, Seconds: samples.Seconds, Gradients: o.Transform == DFTGradients}), nil
	}
	if field != nil {
		count, enough := o.Segments, linop.EnoughSegments(field, samples.Seconds)
		if count == 0 && enough > MostSegments {
			return nil, fmt.Errorf("the FieldMap would need %d time segments, and the limit is %d; check that it is in rad/s and the times in seconds", enough, MostSegments)
		}
		if count == 0 {
			if count = enough; o.Interpolator == linop.Hanning {
				count = min(4*enough, MostSegments)
			}
		}
		m.Segments = linop.NewSegments(c.Team, field, samples.Seconds, count, o.Interpolator)
	}
	plan := nufft.NewPlan(m.Maps.Shape, m.Points)
	if m.Weights = slices.Repeat([]float32{1}, len(m.Points)); o.Density {
		m.Weights = plan.NewWorker().Density(c.Err)
	}
	encoding := linop.NewNonCartesian(c.Team, m, plan)
	encoding.Weigh(samples.Data.Data)
	return encoding, nil
}

func (j *Job) nonCartesianCost(file *stored, coils int, o NonCartesianOptions) cost {
	records, count := j.Layout.Largest()
	image, samples, grid := 8*j.voxels(), 8*float64(count), 4.5
	if j.Layout.Shape()[2] > 1 {
		grid = 10
	}
	c := cost{image: image*(float64(coils)+10+2*grid) + samples*float64(coils+6), thread: image*(5+1.5*grid) + 3*samples}
	if file.sense != nil {
		c.image += image * float64(j.Layout.Channels+coils)
	}
	if file.field != nil {
		const typicalSegments = 16
		c.image += (image + samples) * float64(max(o.Segments, typicalSegments))
	}
	if file.phase != nil {
		c.image += image * float64(records)
	}
	return c
}

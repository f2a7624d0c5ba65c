package recon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/nufft"
	"forge-studio/internal/recon/solve"
	"forge-studio/internal/recon/team"
)

// MapOptions are those of Maps.
type MapOptions struct {
	coil.Options
	// Size is the most points of calibration data along each axis.
	Size int
	// Crop is the eigenvalue below which the maps are zero.
	Crop float64
}

// source is the scan that shows the coils.
func (j *Job) source() *kspace.Layout {
	if j.Reference != nil {
		return j.Reference
	}
	return j.Layout
}

// checkReference refuses a calibration scan that sees the coils otherwise than the scan does.
func (j *Job) checkReference() error {
	own, other := j.Layout, j.source()
	if own.Channels != other.Channels || len(own.Slices) != len(other.Slices) {
		return fmt.Errorf("the calibration scan has %d channels and %d slices, and the scan has %d and %d; they must agree",
			other.Channels, len(other.Slices), own.Channels, len(own.Slices))
	}
	const toleranceMM = 2
	mine, theirs := own.Field(), other.Field()
	for row := range mine {
		for column, value := range mine[row] {
			if math.Abs(value-theirs[row][column]) > toleranceMM {
				return errors.New("the calibration scan has another field of view, position or orientation than the scan; they must agree")
			}
		}
	}
	return nil
}

func (j *Job) calibrationCost() cost {
	l := j.source()
	lines, samples := l.Largest()
	if l.Cartesian {
		samples = min(lines, 1024) * l.Shape()[0]
	}
	return cost{image: 16*float64(l.Channels)*float64(min(samples, 1<<18)) + 32*float64(l.Channels*l.Channels)}
}

// Compress finds each slice's virtual coils, as coil.Compress does, after whitening if asked.
func (j *Job) Compress(ctx context.Context, count int, whiten bool) (*coil.Calibration, error) {
	if err := j.checkReference(); err != nil {
		return nil, err
	}
	p, err := j.plan(len(j.Layout.Slices), j.calibrationCost())
	if err != nil {
		return nil, err
	}
	whitener, err := j.whitener(ctx, whiten)
	if err != nil {
		return nil, err
	}
	if whitener == nil {
		whitener = linalg.Identity(j.Layout.Channels)
	}
	calibration := &coil.Calibration{Slices: make([]coil.Slice, len(j.Layout.Slices))}
	err = j.each(ctx, p, "Compressing coils", len(calibration.Slices), func(c crew, slice int) error {
		data, err := j.source().NewReader(c.Team).CentralData(slice, whitener)
		if err == nil {
			calibration.Slices[slice].Mix = linalg.Mul(coil.Compress(c.Team, data, count), whitener)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	j.Report.Info(fmt.Sprintf("Virtual coils: %d, from %d channels.", mostCoils(calibration), j.Layout.Channels))
	return calibration, nil
}

func mostCoils(c *coil.Calibration) int {
	return slices.MaxFunc(c.Slices, func(a, b coil.Slice) int { return a.Mix.Rows - b.Mix.Rows }).Mix.Rows
}

// Check refuses a calibration that was made for another scan.
func (j *Job) Check(c *coil.Calibration) error {
	if len(c.Slices) != len(j.Layout.Slices) || slices.ContainsFunc(c.Slices, func(s coil.Slice) bool { return s.Mix.Cols != j.Layout.Channels }) {
		return errors.New("the coil calibration has other channels or slices than the scan; calibrate this scan first")
	}
	return j.checkReference()
}

// Maps adds ESPIRiT maps to a calibration, unless the file brings its own.
func (j *Job) Maps(ctx context.Context, calibration *coil.Calibration, o MapOptions) error {
	if stored, err := j.Layout.Scan.Array(senseMap); err != nil || stored != nil && !j.Layout.Cartesian {
		return err
	}
	c := j.calibrationCost()
	c.image += coil.Bytes(mostCoils(calibration), o.Size, j.source().Shape()[2] > 1, o.Options)
	c.fixed = float64(len(calibration.Slices)) * coil.MapBytes(mostCoils(calibration), j.source().Shape()[2] > 1)
	p, err := j.plan(len(calibration.Slices), c)
	if err != nil {
		return err
	}
	calibration.Crop = float32(o.Crop)
	return j.each(ctx, p, "Estimating coil maps", len(calibration.Slices), func(c crew, slice int) error {
		s := &calibration.Slices[slice]
		if s.Mix.Rows == 1 {
			s.Maps = coil.Uniform()
			return nil
		}
		block, err := j.block(ctx, c.Team, slice, o.Size, s.Mix)
		if err == nil {
			s.Maps = coil.ESPIRiT(c.Team, block, o.Options)
		}
		return err
	})
}

// block returns a slice's calibration data. Those of a non-Cartesian scan come from a small image
// of each coil, solved from the centre of k-space.
func (j *Job) block(ctx context.Context, t *team.Team, slice, size int, mix *linalg.Matrix) (*kspace.Block, error) {
	l := j.source()
	if l.Cartesian {
		return l.NewReader(t).Block(slice, size, size, mix)
	}
	const margin, iterations = 8, 12
	var shape fft.Shape
	block := &kspace.Block{}
	for axis, n := range l.Shape() {
		shape[axis], block.Shape[axis] = min(n, size+margin), min(n, size)
	}
	centre, err := l.NewReader(t).Centre(slice, float32(size+margin)/2, mix)
	if err != nil {
		return nil, err
	}
	plan := nufft.NewPlan(shape, centre.Points)
	model := linop.Model{Maps: coil.Uniform().Expand(t, shape, 0), Points: centre.Points, Weights: plan.NewWorker().Density(ctx.Err)}
	block.Data = linalg.New(mix.Rows, block.Shape.Len())
	encodings := make([]*linop.NonCartesian, t.Size())
	return block, t.Try(mix.Rows, func(worker, c int) error {
		if encodings[worker] == nil {
			encodings[worker] = linop.NewNonCartesian(team.New(ctx, 1), model, plan)
		}
		encodings[worker].Weigh(centre.Data.Row(c))
		cg := solve.NewCG(problem(encodings[worker], centre.Data.Row(c), shape), 1e-4, nil)
		if err := solve.Run(ctx, cg, iterations, func(int, solve.Status) {}); err != nil {
			return err
		}
		centreOfSpectrum(block.Data.Row(c), block.Shape, cg.Solution(), shape)
		return nil
	})
}

// centreOfSpectrum sets dst to the middle of an image's k-space, and overwrites the image.
func centreOfSpectrum(dst []complex64, size fft.Shape, image []complex64, shape fft.Shape) {
	fft.NewGrid(shape, fft.Axes{true, true, true}).Transform(image, fft.Forward)
	for i := range dst {
		from, turns, stride := 0, 0.0, 1
		for axis, at := range size.Index(i) {
			k, n := at-size[axis]/2, shape[axis]
			from, turns, stride = from+stride*fft.Wrap(k, n), turns+float64(k*(n/2))/float64(n), stride*n
		}
		dst[i] = kernel.Times(image[from], kernel.Phasor(2*math.Pi*turns))
	}
}

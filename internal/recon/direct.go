package recon

import (
	"context"
	"errors"

	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// DirectOptions are those of Direct.
type DirectOptions struct {
	Whiten bool
	// POCS is the number of iterations that complete partial Fourier data; 0 fills with zeros.
	POCS int
}

var errNotCartesian = errors.New("this scan is placed by its trajectory and not on a Cartesian grid; use the workflow noncartesian-sense")

// Direct reconstructs a fully sampled Cartesian scan by FFT and root-sum-of-squares.
func (j *Job) Direct(ctx context.Context, o DirectOptions) (*Result, error) {
	l := j.Layout
	if !l.Cartesian {
		return nil, errNotCartesian
	}
	whitener, err := j.whitener(ctx, o.Whiten)
	if err != nil {
		return nil, err
	}
	first := l.Lines(l.Images()[0])
	if lattice, ok := kspace.FindLattice(first.Positions); !ok || lattice.Acceleration() > 1 {
		l.Warn("The scan is undersampled, so this image is aliased: use cartesian-sense, cartesian-grappa or compressed-sensing.")
	}
	combine := j.newCombiner(o.POCS)
	c := combine.cost(l.Bands(first))
	c.image += float64(l.Channels) * j.hybridBytes()
	return j.reconstruct(ctx, c, func(c crew, image kspace.Image, r *Result) error {
		lines := l.Lines(image)
		h, err := c.Hybrid(lines, whitener)
		if err != nil {
			return err
		}
		return combine.put(c, h, l.Bands(lines), whitener, image, r)
	})
}

func (j *Job) whitener(ctx context.Context, wanted bool) (*linalg.Matrix, error) {
	if !wanted {
		return nil, nil
	}
	whitener, err := j.Layout.Whitener(team.New(ctx, 1))
	if whitener == nil && err == nil && j.Reference != nil {
		whitener, err = j.Reference.Whitener(team.New(ctx, 1))
	}
	if whitener != nil {
		j.Report.Info("The channels were whitened with the noise lines.")
	}
	return whitener, err
}

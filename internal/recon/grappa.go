package recon

import (
	"context"
	"errors"
	"sync"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kspace"
)

// GRAPPAOptions are those of GRAPPA.
type GRAPPAOptions struct {
	// Regularisation is a share of the mean energy of the calibration data.
	Regularisation float64
	// Size is the most calibration lines along each axis.
	Size int
	POCS int
}

var errIrregular = errors.New("GRAPPA needs regular undersampling, and the lines of this scan have no such pattern; use compressed-sensing or cartesian-sense")

// GRAPPA fills in the missing lines of the virtual coils, and combines them as Direct does.
func (j *Job) GRAPPA(ctx context.Context, calibration *coil.Calibration, o GRAPPAOptions) (*Result, error) {
	l := j.Layout
	if !l.Cartesian || !j.source().Cartesian {
		return nil, errNotCartesian
	}
	readout := 128
	if l.Shape()[2] > 1 {
		readout = 24
	}
	combine, coils := j.newCombiner(o.POCS), float64(mostCoils(calibration))
	c := combine.cost(l.Bands(l.Lines(l.Images()[0])))
	const kernelPoints = 30
	c.image += coils * (2*j.hybridBytes() + 8*j.voxels() + 8*kernelPoints*float64(readout*o.Size*min(o.Size, l.Shape()[2])))

	// The frames of a slice share its kernels, wherever their lines begin.
	type key struct {
		slice   int
		lattice kspace.Lattice
	}
	var fitted sync.Map
	return j.reconstruct(ctx, c, func(c crew, image kspace.Image, r *Result) error {
		lines, mix := l.Lines(image), calibration.Slices[image.Slice].Mix
		lattice, ok := kspace.FindLattice(lines.Positions)
		if !ok {
			return errIrregular
		}
		h, err := c.Hybrid(lines, mix)
		if err != nil {
			return err
		}
		if lattice.Acceleration() > 1 {
			steps := lattice
			steps.Origin = kspace.Position{}
			entry, _ := fitted.LoadOrStore(key{image.Slice, steps}, &shared[*coil.GRAPPA]{})
			kernels, err := entry.(*shared[*coil.GRAPPA]).get(func() (*coil.GRAPPA, error) {
				block, err := j.source().NewReader(c.Team).Block(image.Slice, o.Size, readout, mix)
				if err != nil {
					return nil, err
				}
				return coil.NewGRAPPA(c.Team, block, lattice, o.Regularisation)
			})
			if err != nil {
				return err
			}
			h = kernels.Fill(c.Team, h, lattice)
		}
		return combine.put(c, h, l.Bands(lines), mix, image, r)
	})
}

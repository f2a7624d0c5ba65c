package engine

import (
	"context"

	"forge-studio/internal/recon"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linop"
)

func direct(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	if !job.Layout.Cartesian && job.Layout.Scan.Header.Trajectory == "cartesian" {
		job.Layout.Warn("The header says Cartesian, but the trajectory places the lines otherwise: reconstructing as noncartesian-sense does.")
		s.module = "noncartesian-sense"
		return nonCartesian(ctx, s, job)
	}
	return job.Direct(ctx, recon.DirectOptions{Whiten: value[bool](s, whiten), POCS: value[int](s, pocsIterations)})
}

func grappa(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	calibration, err := compressed(ctx, s, job)
	if err != nil {
		return nil, err
	}
	return job.GRAPPA(ctx, calibration, recon.GRAPPAOptions{
		Regularisation: value[float64](s, kernelRidge), Size: value[int](s, grappaSize), POCS: value[int](s, pocsIterations),
	})
}

func sense(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	return cartesian(ctx, s, job, recon.Roughness, roughness, senseIterations)
}

func compressedSensing(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	return cartesian(ctx, s, job, recon.Penalty(value[string](s, penalty)), sparsity, iterations)
}

func cartesian(ctx context.Context, s *stage, job *recon.Job, kind recon.Penalty, weight, steps param) (*recon.Result, error) {
	calibration, err := mapped(ctx, s, job)
	if err != nil {
		return nil, err
	}
	return job.Cartesian(ctx, calibration, recon.CartesianOptions{
		Penalty: kind, Regularisation: value[float64](s, weight), Iterations: value[int](s, steps), POCS: value[int](s, pocsIterations),
	})
}

func nonCartesian(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	if job.Layout.Cartesian { // a trajectory that is only the grid
		return cartesian(ctx, s, job, recon.Roughness, griddedRoughness, iterations)
	}
	calibration, err := mapped(ctx, s, job)
	if err != nil {
		return nil, err
	}
	return job.NonCartesian(ctx, calibration, recon.NonCartesianOptions{
		Transform: recon.NUFFT, Iterations: value[int](s, iterations), Density: value[bool](s, densityCompensation),
		Segments: value[int](s, timeSegments), Interpolator: linop.MinMax, ShotPhases: true,
		Regularisation: value[float64](s, griddedRoughness), PenalisedAxes: 3,
	})
}

// automatic picks the recipe that suits the sampling of the first image.
func automatic(ctx context.Context, s *stage, job *recon.Job) (*recon.Result, error) {
	recipe := nonCartesian
	if s.module = "noncartesian-sense"; job.Layout.Cartesian {
		switch lattice, regular := kspace.FindLattice(job.Layout.Lines(job.Layout.Images()[0]).Positions); {
		case !regular:
			recipe, s.module = compressedSensing, "compressed-sensing"
		case lattice.Acceleration() > 1:
			recipe, s.module = sense, "cartesian-sense"
		default:
			recipe, s.module = direct, "cartesian-fft"
		}
	}
	s.report.Info("Reconstructing as " + s.module + " does.")
	return recipe(ctx, s, job)
}

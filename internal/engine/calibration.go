package engine

import (
	"context"
	"errors"
	"slices"

	"forge-studio/internal/recon"
	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kspace"
)

type calibrateFunc func(context.Context, *stage, *recon.Job) (*coil.Calibration, error)

// calibrationModule makes a module's run function that stores a calibration for later stages.
func calibrationModule(calibrate calibrateFunc) runFunc {
	return func(ctx context.Context, s *stage) ([]string, error) {
		job, err := s.job(ctx, kspace.Options{})
		if err != nil {
			return nil, err
		}
		calibration, err := calibrate(ctx, s, job)
		if err != nil {
			return nil, err
		}
		path := s.named(job, ".coils")
		return []string{path}, written(calibration.Write(path))
	}
}

// earlier returns the calibration that an earlier stage made, or that --calibration names, or nil.
// Where that flag names a scan, it becomes the job's reference.
func earlier(ctx context.Context, s *stage, job *recon.Job) (*coil.Calibration, error) {
	if s.calibration != "" {
		if _, err := coil.Read(s.calibration); errors.Is(err, coil.ErrNotCalibration) {
			if job.Reference, err = s.layout(ctx, s.calibration, 0, kspace.Options{}); err != nil {
				return nil, err
			}
		}
	}
	for _, path := range append(slices.Clone(s.inputs), s.calibration) {
		switch calibration, err := coil.Read(path); {
		case err == nil:
			return calibration, job.Check(calibration)
		case !errors.Is(err, coil.ErrNotCalibration):
			return nil, err
		}
	}
	return nil, nil
}

// compressed returns an earlier calibration, or else compresses the coils now.
func compressed(ctx context.Context, s *stage, job *recon.Job) (*coil.Calibration, error) {
	if calibration, err := earlier(ctx, s, job); calibration != nil || err != nil {
		return calibration, err
	}
	return job.Compress(ctx, value[int](s, virtualCoils), value[bool](s, whiten))
}

// mapped is compressed with maps, which it estimates now unless an earlier stage did.
func mapped(ctx context.Context, s *stage, job *recon.Job) (*coil.Calibration, error) {
	calibration, err := compressed(ctx, s, job)
	if err != nil {
		return nil, err
	}
	return calibration, addMaps(ctx, s, job, calibration)
}

func addMaps(ctx context.Context, s *stage, job *recon.Job, calibration *coil.Calibration) error {
	if !slices.ContainsFunc(calibration.Slices, func(slice coil.Slice) bool { return slice.Maps == nil }) {
		return nil
	}
	return job.Maps(ctx, calibration, recon.MapOptions{
		Options: coil.Options{Kernel: value[int](s, kernelSize), Threshold: value[float64](s, singularValues)},
		Size:    value[int](s, calibrationSize), Crop: value[float64](s, crop),
	})
}

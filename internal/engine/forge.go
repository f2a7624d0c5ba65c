package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"forge-studio/internal/recon"
	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/volume/nifti"
)

// forgeModule stands in for forgeSense, or with shotPhases for forgePcSense. Like them, it neither
// whitens nor compresses nor weights, and writes a pair of files for each image.
func forgeModule(shotPhases bool) runFunc {
	return func(ctx context.Context, s *stage) ([]string, error) {
		job, err := s.job(ctx, kspace.Options{SplitAverages: true, ByTrajectory: true})
		if err != nil {
			return nil, err
		}
		if job.Layout.Cartesian {
			return nil, fmt.Errorf("%s needs an ISMRMRD scan with a trajectory; for this one use cartesian-sense", s.module)
		}
		if maps, err := job.Layout.Scan.Array("PhaseMaps"); shotPhases && maps == nil && err == nil {
			return nil, errors.New("forgePcSense needs the array PhaseMaps in the scan; without it, use forgeSense")
		}
		calibration, err := earlier(ctx, s, job)
		if calibration == nil && err == nil {
			calibration = &coil.Calibration{}
			for range job.Layout.Slices {
				calibration.Slices = append(calibration.Slices, coil.Slice{Mix: linalg.Identity(job.Layout.Channels)})
			}
		}
		if err == nil {
			err = addMaps(ctx, s, job, calibration)
		}
		if err != nil {
			return nil, err
		}
		job.Phase = true
		result, err := job.NonCartesian(ctx, calibration, recon.NonCartesianOptions{
			Transform: recon.Transform(value[string](s, fourierTransform)), Iterations: value[int](s, iterations),
			Segments: value[int](s, timeSegments), Interpolator: linop.Interpolator(value[string](s, timeInterpolator)),
			ShotPhases: shotPhases, Plain: true, Regularisation: value[float64](s, beta), PenalisedAxes: value[int](s, penalisedAxes),
		})
		if err != nil {
			return nil, err
		}
		return writeEachImage(s.folder, job.Layout, result)
	}
}

func writeEachImage(folder string, l *kspace.Layout, result *recon.Result) (paths []string, err error) {
	for _, image := range l.Images() {
		frame := l.Frames[image.Frame]
		name := fmt.Sprintf("img_Slice%d_Rep%d_Avg%d_Echo%d_Phase%d", l.Slices[image.Slice], frame.Repetition, frame.Average, frame.Echo, frame.Phase)
		if frame.Set > 0 {
			name += fmt.Sprintf("_Set%d", frame.Set)
		}
		magnitude, phase := filepath.Join(folder, name+"_mag.nii"), filepath.Join(folder, name+"_phs.nii")
		if err := errors.Join(nifti.Write(magnitude, result.Single(result.Magnitude, image)), nifti.Write(phase, result.Single(result.Phase, image))); err != nil {
			return nil, written(err)
		}
		paths = append(paths, magnitude, phase)
	}
	return paths, nil
}

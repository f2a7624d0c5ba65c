package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"forge-studio/internal/recon"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/scan"
	"forge-studio/internal/scan/scanfile"
	"forge-studio/internal/volume/nifti"
)

// stage is one run of a module.
type stage struct {
	module      string
	inputs      []string
	folder      string
	calibration string
	values      map[string]any
	report      *reporter
	scans       []*scan.Scan
}

// value returns a parameter. One that the module does not have, or that was not given, has its default.
func value[T any](s *stage, p param) T {
	if given, ok := s.values[p.name]; ok {
		return given.(T)
	}
	return p.fallback.(T)
}

func (s *stage) close() {
	for _, open := range s.scans {
		_ = open.Close() // it was only read
	}
}

// scanPath picks the scan among the inputs. Where none looks like one, opening the likeliest says why.
func (s *stage) scanPath() string {
	likeliest := s.inputs[len(s.inputs)-1]
	for _, path := range s.inputs[:len(s.inputs)-1] {
		if _, ok := scanfile.Detect(path); ok {
			return path
		}
	}
	return likeliest
}

// layout opens and sorts a scan.
func (s *stage) layout(ctx context.Context, path string, measurement int, options kspace.Options) (*kspace.Layout, error) {
	opened, err := scanfile.Open(path, scan.Options{Measurement: measurement})
	if err != nil {
		return nil, err
	}
	s.scans = append(s.scans, opened)
	options.Warn, options.Units = s.report.warn, kspace.Units(value[string](s, trajectoryUnits))
	layout, err := kspace.NewLayout(ctx, opened, options)
	if err != nil {
		return nil, fmt.Errorf("cannot reconstruct %s: %w", path, err)
	}
	return layout, nil
}

// job opens the stage's scan.
func (s *stage) job(ctx context.Context, options kspace.Options) (*recon.Job, error) {
	layout, err := s.layout(ctx, s.scanPath(), value[int](s, measurement), options)
	if err != nil {
		return nil, err
	}
	axes := layout.Axes
	s.report.Info(fmt.Sprintf("Matrix %d x %d x %d; channels %d, slices %d, frames %d.",
		axes[0].Size, axes[1].Size, axes[2].Size, layout.Channels, len(layout.Slices), len(layout.Frames)))
	return &recon.Job{Layout: layout, Report: s.report, Phase: value[bool](s, writePhase), Threads: value[int](s, threads)}, nil
}

// named returns the path of an output that is called after the scan.
func (s *stage) named(job *recon.Job, suffix string) string {
	name := filepath.Base(job.Layout.Scan.Path)
	return filepath.Join(s.folder, strings.TrimSuffix(name, filepath.Ext(name))+suffix)
}

// imageModule makes a module's run function of a recipe. It writes the magnitude, its sidecar and,
// if wanted, the phase.
func imageModule(recipe func(context.Context, *stage, *recon.Job) (*recon.Result, error)) runFunc {
	return func(ctx context.Context, s *stage) ([]string, error) {
		job, err := s.job(ctx, kspace.Options{})
		if err != nil {
			return nil, err
		}
		result, err := recipe(ctx, s, job)
		if err != nil {
			return nil, err
		}
		result.Magnitude.FrameSeconds = frameSeconds(job.Layout)
		paths := []string{s.named(job, "_mag.nii"), s.named(job, "_mag.json")}
		err = errors.Join(nifti.Write(paths[0], result.Magnitude), writeSidecar(paths[1], job.Layout, s.module))
		if result.Phase != nil && err == nil {
			result.Phase.FrameSeconds = result.Magnitude.FrameSeconds
			paths = append(paths, s.named(job, "_phs.nii"))
			err = nifti.Write(paths[2], result.Phase)
		}
		return paths, written(err)
	}
}

// written marks an error in writing as no fault of the input.
func written(err error) error {
	if err == nil {
		return nil
	}
	first, _, _ := strings.Cut(err.Error(), "\n")
	return failure{errors.New(first)}
}

package recon

import (
	"strings"
	"sync"
	"testing"

	"forge-studio/internal/recon/coil"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/volume"
)

// listener keeps what a reconstruction reports.
type listener struct {
	mu          sync.Mutex
	warnings    string
	errorNorms  []float64
	onIteration func()
}

func (l *listener) warn(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.warnings += message + "\n"
}

func (l *listener) Info(string)                                         {}
func (l *listener) Progress(string, int, int)                           {}
func (l *listener) Preview(_ string, _ int, draw func() *volume.Volume) { draw() }

func (l *listener) Iteration(_ string, _ int, errorNorm, _ float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.errorNorms = append(l.errorNorms, errorNorm); l.onIteration != nil {
		l.onIteration()
	}
}

func newJob(t *testing.T, s *phantom.Scan) (*Job, *listener) {
	t.Helper()
	heard := &listener{}
	layout, err := kspace.NewLayout(t.Context(), s.Open(), kspace.Options{Warn: heard.warn})
	if err != nil {
		t.Fatal(err)
	}
	return &Job{Layout: layout, Report: heard, Threads: 2}, heard
}

// recipe is a whole reconstruction, with its calibration.
type recipe func(*testing.T, *Job) (*Result, error)

func direct(t *testing.T, j *Job) (*Result, error) {
	return j.Direct(t.Context(), DirectOptions{Whiten: true, POCS: 6})
}

func calibrated(then func(*testing.T, *Job, *coil.Calibration) (*Result, error)) recipe {
	return func(t *testing.T, j *Job) (*Result, error) {
		c, err := j.Compress(t.Context(), 0, true)
		if err == nil {
			err = j.Maps(t.Context(), c, MapOptions{Options: coil.Options{Threshold: 0.02}, Size: 16, Crop: 0.8})
		}
		if err != nil {
			return nil, err
		}
		return then(t, j, c)
	}
}

func cartesian(penalty Penalty) recipe {
	return calibrated(func(t *testing.T, j *Job, c *coil.Calibration) (*Result, error) {
		weight := map[Penalty]float64{Roughness: 0.001, Wavelet: 0.004, TotalVariation: 0.004}[penalty]
		return j.Cartesian(t.Context(), c, CartesianOptions{Penalty: penalty, Regularisation: weight, Iterations: 30, POCS: 6})
	})
}

func grappa(t *testing.T, j *Job) (*Result, error) {
	c, err := j.Compress(t.Context(), 0, true)
	if err != nil {
		return nil, err
	}
	return j.GRAPPA(t.Context(), c, GRAPPAOptions{Regularisation: 0.001, Size: 32})
}

func gridded(o NonCartesianOptions) recipe {
	return calibrated(func(t *testing.T, j *Job, c *coil.Calibration) (*Result, error) {
		return j.NonCartesian(t.Context(), c, o)
	})
}

func (r recipe) run(t *testing.T, s *phantom.Scan) (*Result, *listener) {
	t.Helper()
	j, heard := newJob(t, s)
	result, err := r(t, j)
	if err != nil {
		t.Fatal(err)
	}
	return result, heard
}

// expect checks the image against the object, and that there is the given warning or none.
func (r recipe) expect(t *testing.T, p *phantom.Phantom, s *phantom.Scan, limit float64, warning string) {
	t.Helper()
	result, heard := r.run(t, s)
	if shape := [3]int(result.Magnitude.Shape[:3]); shape != p.Shape {
		t.Fatalf("shape %v, want %v", shape, p.Shape)
	}
	if e := p.Error(result.Magnitude.Data); !(e <= limit) {
		t.Errorf("error %.5f, limit %g", e, limit)
	}
	if !strings.Contains(heard.warnings, warning) || warning == "" && heard.warnings != "" {
		t.Errorf("warnings %q, want %q", heard.warnings, warning)
	}
}

func (r recipe) refuses(t *testing.T, s *phantom.Scan, reason string) {
	t.Helper()
	layout, err := kspace.NewLayout(t.Context(), s.Open(), kspace.Options{})
	if err == nil {
		_, err = r(t, &Job{Layout: layout, Report: &listener{}})
	}
	if err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want an error about %q", err, reason)
	}
}

// Package backend is the one interface behind which every kind of stage runs.
package backend

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// Backend runs the stages of one kind for one job, one stage at a time.
type Backend interface {
	// Identify says which programs would run the steps. Its error names what is missing.
	Identify(ctx context.Context, steps []Step) (Identity, error)
	// Warm starts in the background whatever Run would have to wait for.
	Warm(events event.Sink)
	// Run runs a stage's steps. When ctx ends, it stops all that they started and returns the cause.
	Run(ctx context.Context, call Call) (Result, error)
	// Close ends every process of the backend. A later Warm or Run starts them anew.
	Close()
}

// Identity is what a backend adds to a stage's cache key, by name.
type Identity struct {
	Values map[string]string
	// Files count by their content.
	Files map[string]string
}

// Step is a workflow's step, ready to run.
type Step struct {
	workflow.Step
	// Values are the parameters by name. One without a value is absent.
	Values map[string]any
	// Source is nil for the forge backend.
	Source *source.Set
}

// Call is one run of a stage. Paths are absolute.
type Call struct {
	JobID      string
	StageIndex int
	Steps      []Step
	Inputs     []string
	// Dir is the stage's folder, which is empty at first.
	Dir         string
	Input       Input
	Calibration string
	Events      event.Sink
}

// Input is the file that the job began with.
type Input struct {
	Path string
	// Format is the format's name in a step config.
	Format string
	// Measurement counts from 1, and is 0 for a file without measurements.
	Measurement int
	// Facts are further keys for a step config, such as channels.
	Facts map[string]any
}

// Result is what a stage made.
type Result struct {
	Outputs []string
	// The rest is what an interpreter saw the steps use, where it can tell. Read is by step id,
	// and Packages lack their State.
	Read     map[string][]ReadFile
	Written  []string
	Packages []cache.Observation
}

// ReadFile is a file that a step opened, or tried to.
type ReadFile struct {
	Path string
	// Listed is set for a folder whose names the step went through.
	Listed bool
	// Changed is set if the file is no longer as it was when it was opened.
	Changed bool
}

// InputError is a stage's refusal of the input or a parameter, as opposed to a failure.
type InputError struct{ Message string }

func (e *InputError) Error() string { return e.Message }

// Crash is a failure with a trace that belongs in the log file, and not before the user.
type Crash struct{ Message, Trace string }

func (e *Crash) Error() string { return e.Message }

// Chain runs steps so that each one's outputs are the next one's inputs.
func Chain(call Call, run func(step Step, inputs []string) ([]string, error)) ([]string, error) {
	files := call.Inputs
	for _, step := range call.Steps {
		outputs, err := run(step, files)
		if err != nil {
			return nil, err
		}
		for i, path := range outputs {
			if outputs[i] = filepath.Clean(path); !filepath.IsAbs(path) {
				outputs[i] = filepath.Join(call.Dir, path)
			}
			if _, err := os.Stat(outputs[i]); err != nil || path == "" {
				return nil, fmt.Errorf("the module %s gave %q as an output, but there is no such file", step.Module, path)
			}
		}
		files = outputs
	}
	return files, nil
}

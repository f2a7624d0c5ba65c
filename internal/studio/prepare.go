package studio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"sync"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/command"
	"forge-studio/internal/backend/forge"
	"forge-studio/internal/backend/session"
	"forge-studio/internal/engine"
	"forge-studio/internal/hardware"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/settings"
	"forge-studio/internal/source"
	"forge-studio/internal/version"
	"forge-studio/internal/volume/nifti"
	"forge-studio/internal/workflow"
)

// Request asks for a job.
type Request struct {
	InputPath string `json:"input_path"`
	// Workflow is an id or a file; empty means the scan's best match.
	Workflow string `json:"workflow"`
	// OutputDir is where the job's folder is made; empty means the settings' folder.
	OutputDir string          `json:"output_dir"`
	Options   history.Options `json:"options"`
	// Unattended is set where nobody can answer a gate.
	Unattended bool `json:"-"`

	stepAside func() func(context.Context) error
}

// prepared is a job that has not started.
type prepared struct {
	*job.Job
	spec job.Spec
}

// snapshotFor reads the workflow that a request names or its scan matches, with its code.
func (s *Studio) snapshotFor(ctx context.Context, r Request) (*source.Snapshot, error) {
	name, err := s.workflowFor(ctx, r)
	if err != nil {
		return nil, err
	}
	entry, err := s.library.Open(name)
	if err != nil {
		return nil, err
	}
	if entry.Workflow == nil {
		return nil, entry.Problems.Err()
	}
	return s.finder().Take(entry.Workflow, entry.Path, entry.Text), nil
}

func (s *Studio) workflowFor(ctx context.Context, r Request) (string, error) {
	if r.Workflow != "" {
		return r.Workflow, nil
	}
	info, err := s.Inspect(ctx, r.InputPath, r.Options.Measurement)
	if err != nil {
		return "", err
	}
	return info.MatchedWorkflows[0], nil
}

func (s *Studio) finder() source.Finder {
	shared := []string{s.folders.Modules}
	for _, path := range s.Settings().Modules.Paths {
		shared = append(shared, settings.AbsolutePath(path))
	}
	return source.Finder{Shared: shared, Packs: s.library.PackFolders(), Bundled: s.library.BundledModule}
}

func (s *Studio) prepare(ctx context.Context, snapshot *source.Snapshot, r Request) (prepared, error) {
	options := absoluteOptions(snapshot.Workflow, r.Options)
	if options.Measurement < 0 {
		return prepared{}, errors.New("measurements count from 1")
	}
	input, err := describeInput(snapshot.Workflow.WithEnabled(options.Enabled), settings.AbsolutePath(r.InputPath), options)
	if err != nil {
		return prepared{}, err
	}
	spec := job.Spec{Snapshot: snapshot, Input: input, Options: options, Unattended: r.Unattended, StepAside: r.stepAside}
	ready, err := job.Prepare(ctx, s.environment(snapshot), spec)
	return prepared{ready, spec}, err
}

// absoluteOptions pins the user's relative paths, so that the job can be resumed from any folder.
func absoluteOptions(w *workflow.Workflow, options history.Options) history.Options {
	options.CalibrationPath, options.Values = settings.AbsolutePath(options.CalibrationPath), maps.Clone(options.Values)
	for key, param := range w.Params() {
		if path, isText := options.Values[key].(string); isText && param.FilePicker && path != param.Default {
			options.Values[key] = settings.AbsolutePath(path)
		}
	}
	return options
}

func (s *Studio) outputDir(asked string) string {
	return settings.AbsolutePath(cmp.Or(asked, s.Settings().Output.Folder, s.folders.Jobs))
}

func (s *Studio) executable() string {
	own, _ := os.Executable()
	return cmp.Or(s.options.Executable, own)
}

// environment gives a job its own backends, under the settings as they are now.
func (s *Studio) environment(snapshot *source.Snapshot) job.Environment {
	now := s.Settings()
	interpreter := func(language workflow.Backend, path string) backend.Backend {
		return session.New(session.Config{Language: language, Path: path, Sysimage: now.Julia.Sysimage, StartupTimeout: seconds(now.Pipeline.StartupTimeoutSeconds)})
	}
	env := job.Environment{Cache: s.cache, Index: s.index, DefaultTimeout: seconds(60 * now.Pipeline.StageTimeoutMinutes),
		Images: job.Images{Complete: nifti.Complete, ReplaceMask: replaceMask}, Version: version.Number, Log: s.log, Events: s.publish,
		Backends: map[workflow.Backend]backend.Backend{
			workflow.Python:  interpreter(workflow.Python, s.pythonFor(snapshot)),
			workflow.MATLAB:  interpreter(workflow.MATLAB, now.MATLAB.Path),
			workflow.Julia:   interpreter(workflow.Julia, now.Julia.Path),
			workflow.Command: command.New(),
			workflow.Forge: forge.New(forge.Config{Engine: []string{s.executable(), "engine"}, BuiltIn: engine.Modules(),
				Folders: sync.OnceValue(func() []string { return hardware.ForgeFolders(s.ctx, now.Forge) })}),
		}}
	if now.Cache.Enabled {
		env.CacheLimit = gigabytes(now.Cache.MaxGB)
	}
	return env
}

// replaceMask keeps the original's name and place in the patient, and takes the edited voxels.
func replaceMask(original, edited string) error {
	want, err := nifti.ReadHeader(original)
	if err != nil {
		return err
	}
	mask, err := nifti.Read(edited)
	if err != nil {
		return err
	}
	if mask.Shape != want.Shape {
		return fmt.Errorf("the edited mask has %v voxels and the original %v; save it on the original's grid", mask.Shape, want.Shape)
	}
	for row := range want.Affine {
		for column, value := range want.Affine[row] {
			if off := mask.Affine[row][column] - value; off > 0.01 || off < -0.01 {
				return errors.New("the edited mask lies elsewhere than the original, or has its axes in another order; save it on the original's grid")
			}
		}
	}
	mask.Affine = want.Affine
	return nifti.WriteMask(original, mask)
}

// Plan is what a job would do.
type Plan struct {
	Stages []job.Forecast `json:"stages"`
	// Missing are the interpreters, modules, programs and files that stop it from starting.
	Missing []string `json:"missing"`
	// MissingRequirements are Python packages, which CreateEnvironment can install.
	MissingRequirements []string `json:"missing_requirements"`
}

// Plan says what a job lacks, and which of its stages would come from the cache.
func (s *Studio) Plan(ctx context.Context, r Request) (Plan, error) {
	snapshot, err := s.snapshotFor(ctx, r)
	if err != nil {
		return Plan{}, err
	}
	p, err := s.prepare(ctx, snapshot, r)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{Missing: p.Missing()}
	if plan.Stages, err = p.Forecast(ctx); err != nil {
		return Plan{}, err
	}
	if plan.MissingRequirements, err = s.neededRequirements(ctx, p); err != nil {
		plan.Missing = append(plan.Missing, err.Error())
	}
	return plan, nil
}

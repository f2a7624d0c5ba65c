package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/event"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// stage is a workflow's stage with its values, code and programs.
type stage struct {
	workflow.Stage
	index    int
	steps    []backend.Step
	identity backend.Identity
	missing  []string
}

// Prepare resolves parameters and looks for all that the stages need. It writes nothing.
func Prepare(ctx context.Context, env Environment, spec Spec) (*Job, error) {
	w := spec.Snapshot.Workflow.WithEnabled(spec.Options.Enabled)
	values, err := w.Resolve(spec.Options.Values)
	if err != nil {
		return nil, err
	}
	j := &Job{env: env, spec: spec, done: make(chan struct{}), current: event.NoStage}
	for i, definition := range w.Stages {
		st := stage{Stage: definition, index: i}
		if st.Runs() {
			st.steps, st.missing = resolveSteps(spec.Snapshot, definition, values)
			st.identity, st.missing = identify(ctx, env.Backends[st.Backend], st.steps, st.missing)
		}
		j.stages = append(j.stages, st)
	}
	if !slices.ContainsFunc(j.stages, func(st stage) bool { return st.Runs() }) {
		return nil, fmt.Errorf("the workflow %s has nothing to run; switch a stage on", w.ID)
	}
	return j, nil
}

func resolveSteps(snapshot *source.Snapshot, definition workflow.Stage, values workflow.Values) (steps []backend.Step, missing []string) {
	for _, step := range definition.ActiveSteps() {
		if why, lacks := snapshot.Missing[step.ID]; lacks {
			missing = append(missing, why)
			continue
		}
		resolved := backend.Step{Step: step, Values: map[string]any{}, Source: snapshot.Sets[step.ID]}
		for _, param := range step.Params {
			value, set := values[workflow.ValueKey(&step, &param)]
			if path, _ := value.(string); param.FilePicker && path != "" {
				if !filepath.IsAbs(path) {
					path = filepath.Join(snapshot.Home(), path)
				}
				if _, err := os.Stat(path); err != nil {
					missing = append(missing, fmt.Sprintf("the file %s, which %s names, was not found", path, workflow.ValueKey(&step, &param)))
				}
				value = path
			}
			if set {
				resolved.Values[param.Name] = value
			}
		}
		if step.Yarra != "" {
			resolved.Values = snapshot.Workflow.YarraValues(values)
		}
		steps = append(steps, resolved)
	}
	return steps, missing
}

func identify(ctx context.Context, b backend.Backend, steps []backend.Step, missing []string) (backend.Identity, []string) {
	if len(steps) == 0 && len(missing) == 0 {
		return backend.Identity{}, nil
	}
	identity, err := b.Identify(ctx, steps)
	if err != nil {
		missing = append(missing, strings.Split(err.Error(), "\n")...)
	}
	return identity, missing
}

// Missing names every interpreter, module, program and file that a stage lacks.
func (j *Job) Missing() []string { return j.missingFrom(0) }

// MissingByStage is Missing for each stage.
func (j *Job) MissingByStage() [][]string {
	var missing [][]string
	for _, st := range j.stages {
		missing = append(missing, st.missing)
	}
	return missing
}

func (j *Job) missingFrom(first int) []string {
	missing := []string{}
	for _, name := range slices.Concat(j.MissingByStage()[first:]...) {
		if !slices.Contains(missing, name) {
			missing = append(missing, name)
		}
	}
	return missing
}

// MissingError joins what is missing into one error, or nil.
func MissingError(missing []string) error {
	if len(missing) == 0 {
		return nil
	}
	return errors.New("the job cannot start:\n  - " + strings.Join(missing, "\n  - "))
}

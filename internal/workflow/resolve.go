package workflow

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"forge-studio/internal/typed"
)

// Values are the parameters of a workflow by "STEP.PARAM". One without a value is absent.
type Values map[string]any

// ValueKey is the name of a step's parameter among Values.
func ValueKey(step *Step, param *Param) string { return step.ID + "." + param.Name }

// Params returns every parameter by its ValueKey.
func (w *Workflow) Params() map[string]*Param {
	params := map[string]*Param{}
	for _, stage := range w.Stages {
		for _, step := range stage.Steps {
			for i := range step.Params {
				params[ValueKey(&step, &step.Params[i])] = &step.Params[i]
			}
		}
	}
	return params
}

// Resolve lays the user's values over the defaults. Its error names every value that is at fault.
func (w *Workflow) Resolve(overrides map[string]any) (Values, error) {
	params, values := w.Params(), Values{}
	for key, param := range params {
		if param.Default != nil {
			values[key] = param.Default
		}
	}
	var faults []error
	for _, key := range slices.Sorted(maps.Keys(overrides)) {
		param, known := params[key]
		if !known {
			faults = append(faults, w.unknownParam(key, slices.Sorted(maps.Keys(params))))
			continue
		}
		if overrides[key] == nil {
			continue
		}
		value, err := param.Parse(overrides[key])
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", key, err))
		}
		values[key] = value
	}
	return values, errors.Join(faults...)
}

func (w *Workflow) unknownParam(key string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("%s cannot be set: the workflow %s has no parameters", key, w.ID)
	}
	nearest := typed.Nearest(key, known)
	param := "." + key[strings.LastIndexByte(key, '.')+1:]
	if i := slices.IndexFunc(known, func(name string) bool { return strings.HasSuffix(name, param) }); i >= 0 {
		nearest = known[i]
	}
	return fmt.Errorf("the workflow %s has no parameter %s; did you mean %s?", w.ID, key, nearest)
}

// WithEnabled returns a copy of the workflow with stages switched on or off by index.
func (w *Workflow) WithEnabled(enabled map[int]bool) *Workflow {
	changed := *w
	changed.Stages = slices.Clone(w.Stages)
	for i := range changed.Stages {
		if on, chosen := enabled[i]; chosen {
			changed.Stages[i].Enabled = on
		}
	}
	return &changed
}

// Package forge runs an installed FORGE binary, or else the built-in engine as a child process.
package forge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/event"
	"forge-studio/internal/locate"
	"forge-studio/internal/typed"
	"forge-studio/internal/workflow"
)

// Config says where the binaries are.
type Config struct {
	// Folders returns the folders of installed FORGE binaries, best first.
	Folders func() []string
	// Engine is the command that runs a built-in module, whose name comes next; BuiltIn lists those.
	Engine  []string
	BuiltIn []string
}

// Backend is the forge backend.
type Backend struct{ config Config }

// New returns the backend.
func New(config Config) *Backend { return &Backend{config: config} }

// Warm has nothing to start.
func (*Backend) Warm(event.Sink) {}

// Close has nothing to end.
func (*Backend) Close() {}

// invocation is one call of a binary, with the steps whose parameters it gets.
type invocation struct {
	command []string
	builtIn bool
	steps   []backend.Step
}

func (b *Backend) find(module string) (invocation, bool) {
	if path, ok := locate.In(b.config.Folders(), module); ok {
		return invocation{command: []string{path}}, true
	}
	return invocation{command: append(slices.Clone(b.config.Engine), module), builtIn: true}, slices.Contains(b.config.BuiltIn, module)
}

// plan makes all steps one call, unless a later step names another binary or built-in module.
func (b *Backend) plan(steps []backend.Step) ([]invocation, error) {
	var calls []invocation
	for _, step := range steps {
		call, found := b.find(step.Module)
		last := len(calls) - 1
		switch {
		case last >= 0 && (!found || step.Module == calls[last].steps[0].Module):
			calls[last].steps = append(calls[last].steps, step)
		case found:
			call.steps = []backend.Step{step}
			calls = append(calls, call)
		default:
			return nil, fmt.Errorf("%q is neither an installed FORGE binary nor a built-in module (the nearest is %s); install FORGE, or give its folder in the setting forge.path",
				step.Module, typed.Nearest(step.Module, b.config.BuiltIn))
		}
	}
	return calls, nil
}

// Identify names each binary.
func (b *Backend) Identify(_ context.Context, steps []backend.Step) (backend.Identity, error) {
	calls, err := b.plan(steps)
	identity := backend.Identity{Files: map[string]string{}}
	for _, call := range calls {
		name := "the binary " + call.steps[0].Module
		if call.builtIn {
			name = "the built-in engine"
		}
		identity.Files[name] = call.command[0]
	}
	return identity, err
}

// Run makes the calls in turn.
func (b *Backend) Run(ctx context.Context, call backend.Call) (backend.Result, error) {
	calls, err := b.plan(call.Steps)
	if err != nil {
		return backend.Result{}, err
	}
	files := call.Inputs
	for _, inv := range calls {
		if len(files) == 0 {
			return backend.Result{}, errors.New("the stage before gave no file, so there is no input; make its module return the files that it wrote")
		}
		if files, err = inv.run(ctx, call, files); err != nil {
			return backend.Result{}, err
		}
	}
	return backend.Result{Outputs: files}, nil
}

func (inv invocation) arguments(call backend.Call, inputs []string) []string {
	args := slices.Clone(inv.command[1:])
	if !inv.builtIn {
		inputs = inputs[:1]
	}
	for _, input := range inputs {
		args = append(args, "--input", input)
	}
	args = append(args, "--output", filepath.Join(call.Dir, "output.nii"), "--no-tui")
	if inv.builtIn && call.Input.Measurement > 0 && slices.Contains(inputs, call.Input.Path) {
		args = append(args, "--measurement", strconv.Itoa(call.Input.Measurement))
	}
	if inv.builtIn && call.Calibration != "" {
		args = append(args, "--calibration", call.Calibration)
	}
	for _, step := range inv.steps {
		for _, param := range step.Params {
			flag := cmp.Or(param.Flag, param.Name)
			if inv.builtIn { // `flag` names an installed binary's spelling
				flag = param.Name
			}
			if !strings.HasPrefix(flag, "-") {
				flag = "--" + flag
			}
			if values := workflow.Arguments(step.Values[param.Name]); len(values) > 0 {
				args = append(append(args, flag), values...)
			}
		}
	}
	return args
}

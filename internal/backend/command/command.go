// Package command runs any program, with a list of arguments and no shell.
package command

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/wire"
	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
	"forge-studio/internal/scratch"
	"forge-studio/internal/source"
)

// Backend is the command backend.
type Backend struct {
	// scratch holds mirrors and {tmp} until the job ends.
	scratch       string
	removeScratch func()
}

// New returns the backend.
func New() *Backend { return &Backend{} }

// Warm has nothing to start.
func (*Backend) Warm(event.Sink) {}

// Close deletes the scratch folder.
func (b *Backend) Close() {
	if b.scratch != "" {
		b.removeScratch()
		b.scratch = ""
	}
}

func program(step backend.Step) (string, error) {
	if step.Source.Module != "" {
		return step.Source.Module, nil
	}
	if path, ok := locate.Program(step.Module); ok {
		return path, nil
	}
	return "", fmt.Errorf("the program %s was not found; install it, or give its full path as the step's module", step.Module)
}

// Identify names each program that is not part of a step's own code.
func (*Backend) Identify(_ context.Context, steps []backend.Step) (backend.Identity, error) {
	identity := backend.Identity{Values: map[string]string{}, Files: map[string]string{}}
	var missing []error
	for _, step := range steps {
		path, err := program(step)
		if err == nil && step.Source.Code[path] == nil {
			identity.Files["the program "+step.Module] = path
		}
		if step.Yarra != "" {
			identifyYarra(step, identity)
		}
		missing = append(missing, err)
	}
	return identity, errors.Join(missing...)
}

// Run runs each step's program in the stage's folder.
func (b *Backend) Run(ctx context.Context, call backend.Call) (backend.Result, error) {
	if b.scratch == "" {
		dir, remove, err := scratch.New()
		if err != nil {
			return backend.Result{}, err
		}
		b.scratch, b.removeScratch = dir, remove
	}
	read := map[string][]backend.ReadFile{}
	outputs, err := backend.Chain(call, func(step backend.Step, inputs []string) ([]string, error) {
		if step.Yarra != "" {
			return b.runYarraStep(ctx, call, step, inputs)
		}
		return b.runStep(ctx, call, step, inputs, read)
	})
	return backend.Result{Outputs: outputs, Read: read}, err
}

func (b *Backend) runStep(ctx context.Context, call backend.Call, step backend.Step, inputs []string, read map[string][]backend.ReadFile) ([]string, error) {
	values, err := b.placeholders(call, step, inputs)
	if err != nil {
		return nil, err
	}
	args := expand(step.Args, values)
	written, named := backend.TrackFiles(call.Dir), b.namedFiles(step, args)
	if err := b.execute(ctx, call, step, args, call.Dir); err != nil {
		return nil, err
	}
	for _, path := range slices.Sorted(maps.Keys(named)) {
		now, _ := cache.StampOf(path)
		read[step.ID] = append(read[step.ID], backend.ReadFile{Path: path, Changed: now != named[path]})
	}
	if len(step.Outputs) > 0 {
		return matchOutputs(step, call.Dir, values)
	}
	if made := written(); len(made) > 0 {
		return made, nil
	}
	return slices.Clone(inputs), nil // it checked or sent its inputs, and they go on
}

// namedFiles finds the files that arguments name once they are filled in, as in --table={scan_dir}/t.csv.
// It leaves out those that the step's source knows of.
func (b *Backend) namedFiles(step backend.Step, args []string) map[string]cache.Stamp {
	named, known := map[string]cache.Stamp{}, step.Source.DataFiles()
	for _, arg := range args {
		words := strings.FieldsFunc(arg, func(r rune) bool { return strings.ContainsRune(`=,"' `, r) })
		_, value, _ := strings.Cut(arg, "=")
		for _, word := range append(words, arg, value) {
			if !filepath.IsAbs(word) || strings.HasPrefix(word, b.scratch) {
				continue
			}
			for _, path := range source.FilesOf(filepath.Clean(word)) {
				if step.Source.Code[path] == nil && !slices.Contains(known, path) {
					named[path], _ = cache.StampOf(path)
				}
			}
		}
	}
	return named
}

// execute runs a step's program in dir, with its scripts as they were when the job began.
func (b *Backend) execute(ctx context.Context, call backend.Call, step backend.Step, args []string, dir string) error {
	path, err := program(step)
	if err != nil {
		return err
	}
	mirror, err := step.Source.Mirror(b.scratch)
	if err != nil {
		return err
	}
	defer mirror.HandBack()
	command := append([]string{path}, args...)
	for i, word := range command {
		if _, isCode := step.Source.Code[filepath.Clean(word)]; isCode {
			command[i] = mirror.Path(word)
		}
	}
	var tail proc.Tail
	var decoder wire.Decoder
	err = proc.Run(ctx, proc.Spec{Path: command[0], Args: command[1:], Dir: dir, OnLine: func(line string) {
		if message := wire.Parse(line); message == nil || !decoder.Send(message, call.Events) {
			line = mirror.Unmirror(line)
			tail.Add(line)
			call.Events.Log(event.Info, line)
		}
	}})
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return tail.Explain(step.Module, err)
	}
	return err
}

func matchOutputs(step backend.Step, dir string, values placeholders) ([]string, error) {
	var outputs []string
	for _, pattern := range expand(step.Outputs, values) {
		matches := []string{pattern}
		if !filepath.IsAbs(pattern) {
			matches[0] = filepath.Join(dir, pattern)
		}
		if _, err := os.Stat(matches[0]); err != nil {
			// The folder's own name must not be read as a pattern.
			relative, _ := filepath.Rel(dir, matches[0])
			matches, _ = fs.Glob(os.DirFS(dir), filepath.ToSlash(relative))
			matches = slices.DeleteFunc(matches, backend.IsConfig)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s wrote no file that matches %q; see its log, and the step's outputs", step.Module, pattern)
		}
		outputs = append(outputs, matches...)
	}
	return outputs, nil
}

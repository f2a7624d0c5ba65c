package pack

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gopkg.in/yaml.v3"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// ExportFolder writes an installed pack to an archive.
func ExportFolder(folder, archive string) (Info, error) {
	all, err := readFolder(folder)
	if err != nil {
		return Info{}, err
	}
	return all.write(archive)
}

// write refuses a pack that could not be installed.
func (all files) write(archive string) (Info, error) {
	info, err := all.describe(archive)
	for name := range all {
		err = errors.Join(err, checkName(name))
	}
	if err = errors.Join(err, all.checkSize()); err != nil {
		return Info{}, fmt.Errorf("the pack cannot be made: %w", err)
	}
	if err := os.MkdirAll(filepath.Dir(archive), 0o777); err != nil {
		return Info{}, err
	}
	return info, atomicfile.WriteFunc(archive, func(out io.Writer) error {
		writer := zip.NewWriter(out)
		for _, name := range slices.Sorted(maps.Keys(all)) {
			header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
			header.SetMode(all[name].mode())
			entry, err := writer.CreateHeader(header)
			if err == nil {
				err = all[name].copyTo(entry)
			}
			if err != nil {
				return err
			}
		}
		return writer.Close()
	})
}

// Workflow is what a new pack is made of.
type Workflow struct {
	*source.Snapshot
	// Requirements is the file that python_requirements names, or empty.
	Requirements string
	// Colormaps are the installed ones; those that the workflow names go along.
	Colormaps map[string]Colormap
}

// ExportWorkflow packs a workflow with its modules, their helpers, and the data files that they name.
func ExportWorkflow(w Workflow, archive string) (Info, error) {
	if len(w.Missing) > 0 {
		return Info{}, errors.New(strings.Join(slices.Sorted(maps.Values(w.Missing)), "\n"))
	}
	definition := w.Workflow
	text, err := yaml.Marshal(manifest{ID: strings.ReplaceAll(workflow.Slug(definition.ID, "pack"), "_", "-"), Name: definition.Name,
		Version: fmt.Sprintf("%d.0.0", definition.Version), Author: definition.Author, Description: strings.TrimSpace(definition.Description), Workflows: []string{definition.ID + ".yaml"}})
	if err != nil {
		return Info{}, err
	}
	b := builder{Workflow: w, origins: map[string]string{}, all: files{manifestName: inMemory(string(text)), "workflows/" + definition.ID + ".yaml": inMemory(w.Text)}}
	if name := filepath.ToSlash(definition.PythonRequirements); strings.Contains(name, "/") {
		b.add(w.Requirements, "workflows", name)
	} else if name != "" {
		b.add(w.Requirements, ".", name)
	}
	b.addColormap(definition.Viewer.BaseColormap)
	for _, stage := range definition.Stages {
		for _, step := range stage.Steps {
			b.addStep(stage.Backend, step)
		}
		for _, shown := range stage.Output.Files {
			b.addColormap(shown.Colormap)
		}
	}
	if b.err != nil {
		return Info{}, b.err
	}
	info, err := b.all.write(archive)
	info.Warnings = append(info.Warnings, slices.Compact(b.warnings)...)
	return info, err
}

type builder struct {
	Workflow
	all      files
	origins  map[string]string
	warnings []string
	err      error
}

// add puts a file at a place that is given relative to one of the pack's folders.
func (b *builder) add(original, folder, relative string) {
	name := path.Join(folder, filepath.ToSlash(relative))
	if filepath.IsAbs(relative) || checkName(name) != nil {
		b.leaveOut(original)
		return
	}
	f, err := onDisk(original)
	if other, taken := b.origins[name]; taken && other != original {
		err = fmt.Errorf("%s and %s would both be %s in the pack; rename one", other, original, name)
	}
	if _, generated := b.all[name]; !generated {
		b.all[name], b.origins[name] = f, original
	}
	b.err = cmp.Or(b.err, err)
}

func (b *builder) addStep(backend workflow.Backend, step workflow.Step) {
	for _, param := range step.Params {
		if name, _ := param.Default.(string); name != "" {
			if _, err := onDisk(filepath.Join(b.Home(), name)); err == nil && b.Home() != "" {
				b.add(filepath.Join(b.Home(), name), "workflows", name)
			} else if param.FilePicker {
				b.warnings = append(b.warnings, fmt.Sprintf("%s, the default of %s, is not packed", name, workflow.ValueKey(&step, &param)))
			}
		}
	}
	set := b.Sets[step.ID]
	if set == nil {
		return
	}
	for _, original := range slices.Concat(slices.Sorted(maps.Keys(set.Code)), set.DataFiles()) {
		if !namedInFull(step, set, original) {
			folder, relative := b.place(backend, step, set, original)
			b.add(original, folder, relative)
		} else if f, _ := onDisk(original); !f.executable || set.Code[original] != nil { // no word about /usr/bin/env and its like
			b.leaveOut(original)
		}
	}
}

// namedInFull reports whether a file would be looked for at its present path, so that a copy is of no use.
func namedInFull(step workflow.Step, set *source.Set, original string) bool {
	if filepath.IsAbs(step.Module) && filepath.Dir(original) == filepath.Dir(step.Module) || slices.Contains(step.Args, original) {
		return true
	}
	return set.Code[original] == nil && slices.ContainsFunc(slices.Collect(maps.Values(set.Code)), func(code []byte) bool {
		return bytes.Contains(code, []byte(original))
	})
}

// place keeps a file where its step will look for it: at the same path from the module, from
// another folder of modules, or from the workflow.
func (b *builder) place(backend workflow.Backend, step workflow.Step, set *source.Set, original string) (folder, relative string) {
	type anchor struct{ dir, folder string }
	folder = path.Join(string(backend), filepath.ToSlash(filepath.Dir(step.Module)))
	var anchors []anchor
	for _, root := range set.Roots {
		anchors = append(anchors, anchor{root, folder})
	}
	if backend == workflow.Command {
		anchors = []anchor{{b.Home(), "workflows"}}
		fromHome, _ := filepath.Rel(b.Home(), original)
		inArgs := strings.Contains(strings.Join(step.Args, " "), source.WorkflowDir+"/"+filepath.ToSlash(fromHome))
		if set.Module != "" && set.Module != filepath.Join(b.Home(), strings.TrimPrefix(step.Module, source.WorkflowDir)) && !inArgs {
			anchors = slices.Insert(anchors, 0, anchor{filepath.Dir(set.Module), folder})
		}
	}
	for _, a := range anchors {
		if relative, _ = filepath.Rel(a.dir, original); filepath.IsLocal(relative) {
			return a.folder, relative
		}
	}
	relative, err := filepath.Rel(anchors[0].dir, original)
	if err != nil {
		return folder, original
	}
	return anchors[0].folder, relative
}

func (b *builder) leaveOut(original string) {
	b.warnings = append(b.warnings, original+" is not packed: it is named by its full path, or lies too far from the workflow and its modules")
}

func (b *builder) addColormap(name string) {
	for known, colormap := range b.Colormaps {
		if strings.EqualFold(known, name) {
			text, _ := json.Marshal(colormap)
			b.all["colormaps/"+known+".json"] = inMemory(string(text))
		}
	}
}

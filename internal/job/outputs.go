package job

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// adoptOutputs makes each output a file of the stage or one of its inputs, by copying in any other.
func adoptOutputs(paths, inputs []string, dir string) ([]cache.Output, error) {
	realDir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	outputs := make([]cache.Output, len(paths))
	for i, path := range paths {
		parent, _ := filepath.EvalSymlinks(filepath.Dir(path))
		inside, err := filepath.Rel(realDir, filepath.Join(parent, filepath.Base(path)))
		switch input := slices.Index(inputs, path); {
		case input >= 0:
			outputs[i].Input = input
		case err == nil && filepath.IsLocal(inside):
			outputs[i].Path = filepath.ToSlash(inside)
		default:
			if outputs[i].Path, err = copyIn(path, dir); err != nil {
				return nil, err
			}
		}
	}
	return outputs, nil
}

// copyIn copies a file or folder into dir under its own name, in a numbered folder if that is taken.
func copyIn(path, dir string) (string, error) {
	name := filepath.Base(path)
	for n := 2; exists(filepath.Join(dir, name)); n++ {
		name = strconv.Itoa(n) + "/" + filepath.Base(path)
	}
	return name, copyAny(filepath.Join(dir, name), path)
}

func copyAny(dst, src string) error {
	if source.IsFile(src) {
		return atomicfile.Copy(dst, src)
	}
	if inside, err := filepath.Rel(src, dst); err == nil && filepath.IsLocal(inside) {
		return fmt.Errorf("the output %s holds the job itself; return the files that the step wrote", src)
	}
	if err := os.RemoveAll(dst); err != nil {
		return err
	}
	return os.CopyFS(dst, os.DirFS(src))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func outputPaths(outputs []cache.Output, inputs []string, dir string) []string {
	paths := make([]string, len(outputs))
	for i, output := range outputs {
		if paths[i] = filepath.Join(dir, output.Path); output.Path == "" {
			paths[i] = inputs[output.Input]
		}
	}
	return paths
}

// takeStock lists and hashes the stage's files, and waits until they are on the disk. It names
// anything among them that the cache could not bring back.
func (j *Job) takeStock(m *cache.Manifest, dir string) (irregular string, err error) {
	m.Files = map[string]cache.Digest{}
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == dir || backend.IsConfig(path) {
			return err
		}
		switch name := filepath.ToSlash(path[len(dir)+1:]); {
		case entry.IsDir():
			m.Folders = append(m.Folders, name)
		case !source.IsFile(path):
			irregular = name
		default:
			if m.Files[name], err = j.env.Cache.Digests.Of(path); err == nil && entry.Type().IsRegular() {
				err = atomicfile.Sync(path)
			}
		}
		return err
	})
	return irregular, err
}

// publish copies outputs to the names and the folder that a stage's `output` asks for. The stage's
// own files keep their names, since later modules look for those. The template names the first
// output, and any other that differs from it only by its extension.
func publish(asked workflow.Output, outputs []string, jobDir string) ([]string, error) {
	folder := strings.TrimPrefix(filepath.Clean(asked.Subdirectory), ".")
	named := slices.ContainsFunc(outputs, func(path string) bool { return filepath.Base(path) == asked.FilenameTemplate })
	rename := asked.FilenameTemplate != "" && !named
	if len(outputs) == 0 || folder == "" && !rename {
		return nil, nil
	}
	firstBase, _ := workflow.SplitName(outputs[0])
	published := slices.Clone(outputs)
	for i, path := range outputs {
		name := filepath.Base(path)
		if base, extension := workflow.SplitName(path); rename && base == firstBase {
			name = templateStem(asked.FilenameTemplate) + extension
		} else if folder == "" {
			continue
		}
		target := filepath.Join(jobDir, cmp.Or(folder, "results"), name)
		if slices.Contains(published[:i], target) {
			continue
		}
		if err := copyAny(target, path); err != nil {
			return nil, err
		}
		published[i] = target
	}
	return published, nil
}

// templateStem drops the template's extension: a file keeps the one that fits its content.
func templateStem(template string) string {
	_, extension := workflow.SplitName(template)
	if len(extension) > len(".nii.gz") { // a dot in the input's name
		return template
	}
	return strings.TrimSuffix(template, extension)
}

// dropIntermediates deletes, from a completed job, the files of stages with keep_intermediate: false
// that are not among the job's results. The caller holds the lock.
func (j *Job) dropIntermediates() {
	dropped := false
	for i := range j.record.Stages {
		stage := &j.record.Stages[i]
		if keep := stage.Display.KeepIntermediate; keep == nil || *keep {
			continue
		}
		for name := range stage.Digests {
			path := filepath.Join(stage.Dir, name)
			if !slices.ContainsFunc(j.record.OutputPaths, func(result string) bool {
				return path == result || strings.HasPrefix(path, result+string(filepath.Separator))
			}) {
				dropped = os.Remove(path) == nil || dropped
			}
		}
	}
	if !dropped {
		return
	}
	for i := range j.record.Stages {
		stage := &j.record.Stages[i]
		stage.OutputPaths = slices.DeleteFunc(slices.Clone(stage.OutputPaths), func(path string) bool { return !exists(path) })
	}
	_ = j.record.Save() // the job is already recorded as completed
}

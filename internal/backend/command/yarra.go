package command

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/workflow"
)

// maxNamedFiles limits how much of a folder that a Yarra step names counts for its cache key.
const maxNamedFiles = 5000

// identifyYarra adds the mode, the task's values, and the module folders that hold the program or
// that the arguments name, as in addpath('%bu/MyRecon').
func identifyYarra(step backend.Step, identity backend.Identity) {
	identity.Values["the Yarra mode"] = cache.FilePart(cache.DigestOf([]byte(step.Mode.Text + string(step.Yarra))))
	for name, value := range step.Values {
		identity.Values["parameter "+name] = workflow.FormatValue(value)
	}
	if step.Yarra == workflow.YarraTransfer { // sending is its purpose, so no earlier run stands in for it
		identity.Values["the time of sending"] = rand.Text()
	}
	places := step.Args
	if folder := filepath.Dir(step.Module); folder != step.Mode.UserModules && folder != step.Mode.StockModules {
		places = append([]string{folder}, places...)
	}
	for _, arg := range places {
		for named := range strings.SplitSeq(arg, "'") {
			if !isBelow(step.Mode.UserModules, named) && !isBelow(step.Mode.StockModules, named) {
				continue
			}
			_ = filepath.WalkDir(named, func(path string, entry fs.DirEntry, err error) error {
				if err != nil || len(identity.Files) >= maxNamedFiles {
					return filepath.SkipAll
				}
				if entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "__pycache__") {
					return filepath.SkipDir
				}
				if entry.Type().IsRegular() && step.Source.Code[path] == nil {
					identity.Files[path] = path
				}
				return nil
			})
		}
	}
}

func isBelow(folder, path string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsAbs(path) && filepath.IsLocal(relative)
}

// runYarraStep gives a program the folders that Yarra would, and returns what the next one is to get.
func (b *Backend) runYarraStep(ctx context.Context, call backend.Call, step backend.Step, inputs []string) ([]string, error) {
	scratch, err := os.MkdirTemp(b.scratch, "yarra")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	work := workFolder{dir: filepath.Join(call.Dir, workName), placed: map[string]fs.FileInfo{}}
	defer work.tidy()
	taskID, _ := workflow.SplitName(call.Input.Path)
	if err := work.fill(call, step, taskID+".task"); err != nil {
		return nil, err
	}
	in, out, tmp := filepath.Join(scratch, "input"), filepath.Join(call.Dir, string(step.Yarra)), filepath.Join(b.scratch, "tmp")
	for _, folder := range []string{in, out, tmp} {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, err
		}
	}
	defer os.Remove(out) // if it stays empty
	mode := filepath.Join(scratch, filepath.Base(cmp.Or(step.Mode.File, "imported.mode")))
	if err := os.WriteFile(mode, []byte(step.Mode.Text), 0o666); err != nil {
		return nil, err
	}
	reconstruction := out
	if step.Yarra == workflow.YarraPost || step.Yarra == workflow.YarraTransfer {
		if err := gather(in, inputs, filepath.Dir(call.Dir)); err != nil {
			return nil, err
		}
		reconstruction = reconstructionFolder(call, inputs, in)
	}
	macros := strings.NewReplacer("%rif", filepath.Base(call.Input.Path), "%rid", work.dir, "%rit", taskID+".task", "%rin", taskID,
		"%rod", reconstruction, "%pid", in, "%pod", out, "%td", in, "%tmp", tmp, "%mc", mode,
		"%vacc", cmp.Or(workflow.FormatValue(step.Values["accession"]), "0"), "%vparam", cmp.Or(workflow.FormatValue(step.Values["param"]), "N"),
		"%vtid", taskID, "%vuid", taskID+"_"+call.JobID)
	args := slices.Clone(step.Args)
	for i, arg := range args {
		args[i] = macros.Replace(arg)
	}
	written := backend.TrackFiles(out)
	if err := b.execute(ctx, call, step, args, work.dir); err != nil {
		return nil, err
	}
	switch {
	case step.Yarra == workflow.YarraPre || step.Yarra == workflow.YarraTransfer:
		return slices.Clone(inputs), nil
	case len(written()) > 0:
	case step.Yarra == workflow.YarraRecon:
		return nil, fmt.Errorf("%s left its output folder (%%rod) empty; see its log", step.Module)
	default: // it checked its input, or changed it in place
		err = os.CopyFS(out, os.DirFS(in))
	}
	return written(), err
}

// gather copies a step's inputs into one folder, since Yarra's programs may move or change them.
func gather(dir string, inputs []string, jobDir string) error {
	for _, path := range inputs {
		name := filepath.Base(path)
		relative, _ := filepath.Rel(jobDir, path)
		if parts := strings.SplitN(filepath.ToSlash(relative), "/", 3); len(parts) == 3 && filepath.IsLocal(relative) {
			name = parts[2] // it keeps its subfolders below stage_<N>_<slug>/<role>/
		}
		if err := atomicfile.Copy(filepath.Join(dir, name), path); err != nil {
			return err
		}
	}
	return nil
}

// reconstructionFolder is %rod for a later program: its gathered inputs, unless another came between.
func reconstructionFolder(call backend.Call, inputs []string, gathered string) string {
	earlier := earlierFolders(call, string(workflow.YarraRecon))
	if len(earlier) == 0 || len(inputs) > 0 && isBelow(earlier[0], inputs[0]) {
		return gathered
	}
	return earlier[0]
}

// earlierFolders lists, in order, the earlier stages' subfolders of one name.
func earlierFolders(call backend.Call, name string) []string {
	var folders []string
	for i := range call.StageIndex {
		matches, _ := fs.Glob(os.DirFS(filepath.Dir(call.Dir)), fmt.Sprintf("stage_%d_*/%s", i, name))
		for _, match := range matches {
			folders = append(folders, filepath.Join(filepath.Dir(call.Dir), match))
		}
	}
	return folders
}

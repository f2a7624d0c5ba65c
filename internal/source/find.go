package source

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/locate"
	"forge-studio/internal/workflow"
)

// WorkflowDir is the placeholder for the workflow's folder in a command's arguments.
const WorkflowDir = "{workflow_dir}"

// Finder knows where modules are kept.
type Finder struct {
	// Shared are the user's modules folder, then the extra paths in the settings.
	Shared []string
	// Packs are the folders of installed packs, whose modules any workflow may use.
	Packs []string
	// Bundled returns the path of a bundled module's file, if there is one.
	Bundled func(backend workflow.Backend, file string) (string, bool)
}

var extensions = map[workflow.Backend]string{workflow.Python: ".py", workflow.MATLAB: ".m", workflow.Julia: ".jl"}

// Find reads the code of a step. It returns nil for the forge backend, which has none. Home is the
// workflow's folder, or empty for a bundled workflow.
func (f Finder) Find(backend workflow.Backend, step workflow.Step, home string) (*Set, error) {
	switch backend {
	case workflow.Forge:
		return nil, nil
	case workflow.Command:
		return f.findCommand(step, home)
	}
	extension := extensions[backend]
	stem := strings.TrimSuffix(step.Module, extension)
	file := filepath.Join(filepath.Dir(stem), strings.ReplaceAll(filepath.Base(stem), "-", "_")) + extension
	folders := f.folders(backend, home)
	searched := slices.Clone(folders)
	for _, pack := range f.Packs {
		searched = append(searched, filepath.Join(pack, string(backend)))
	}
	module, found := first(searched, file, stem+extension)
	if !found && f.Bundled != nil {
		module, found = f.Bundled(backend, file)
	}
	if !found {
		return nil, fmt.Errorf("the module %s was not found; put %s into one of: %s", step.Module, file, strings.Join(folders, ", "))
	}
	set := &Set{Module: module, Roots: slices.Compact(append([]string{filepath.Dir(module)}, f.Shared...))}
	return set, collect(set, module)
}

func (f Finder) folders(backend workflow.Backend, home string) []string {
	var folders []string
	if home != "" {
		folders = []string{home, filepath.Join(home, string(backend)), filepath.Join(home, "..", string(backend))}
	}
	for _, shared := range f.Shared {
		folders = append(folders, shared, filepath.Join(shared, string(backend)))
	}
	return folders
}

func first(folders []string, names ...string) (string, bool) {
	for _, folder := range folders {
		for _, name := range names {
			if !filepath.IsAbs(name) {
				name = filepath.Join(folder, name)
			}
			if IsFile(name) {
				return name, true
			}
		}
	}
	return "", false
}

// findCommand looks for the program among the modules, and takes in the files that its arguments name.
func (f Finder) findCommand(step workflow.Step, home string) (*Set, error) {
	c := &collector{set: &Set{Roots: []string{home}}}
	program := strings.ReplaceAll(step.Module, WorkflowDir, home)
	if local, found := first(f.folders(workflow.Command, home), program); found {
		if _, runs := locate.Program(local); runs || IsScript(local) {
			c.set.Module = local
			c.addFile(local)
		}
	}
	for _, arg := range step.Args {
		if at := strings.Index(arg, WorkflowDir); at >= 0 {
			arg = home + arg[at+len(WorkflowDir):]
		}
		if filepath.IsAbs(arg) && !isSystemFile(arg) {
			c.addFile(filepath.Clean(arg))
		}
	}
	return c.set, collect(c.set, c.queue...)
}

// addFile adds a file of unknown kind, which need not exist yet.
func (c *collector) addFile(path string) {
	if IsScript(path) {
		c.addCode(path)
	} else {
		c.set.Data = append(c.set.Data, path)
	}
}

// IsScript goes by a file's extension or its #! line.
func IsScript(path string) bool {
	if !IsFile(path) {
		return false
	}
	if slices.Contains([]string{".py", ".m", ".jl", ".sh", ".bash", ".R", ".pl"}, filepath.Ext(path)) {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 2))
	return string(head) == "#!"
}

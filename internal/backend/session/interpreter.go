package session

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// interpreter is how one language is started.
type interpreter struct {
	language workflow.Backend
	title    string
	path     string
	// args gives the command line, for the folder that holds the dispatcher.
	args     func(dir string) []string
	env      []string
	identity backend.Identity
}

func findInterpreter(ctx context.Context, config Config) (*interpreter, error) {
	find := map[workflow.Backend]func(context.Context, Config) (*interpreter, error){
		workflow.Python: findPython, workflow.MATLAB: findMATLAB, workflow.Julia: findJulia}
	found, err := find[config.Language](ctx, config)
	if err != nil {
		return nil, err
	}
	found.language = config.Language
	found.identity.Values["interpreter"] = found.path
	found.identity.Files["the interpreter's program"] = found.path
	// What a conda or virtual environment installs beside its interpreter is within a step's reach.
	found.env = append(found.env, "PATH="+filepath.Dir(found.path)+string(os.PathListSeparator)+os.Getenv("PATH"))
	return found, nil
}

// identityWith holds the environment variables that change which code an interpreter loads.
func identityWith(variables ...string) backend.Identity {
	identity := backend.Identity{Values: map[string]string{}, Files: map[string]string{}}
	for _, name := range variables {
		if value := os.Getenv(name); value != "" {
			identity.Values[name] = value
		}
	}
	return identity
}

func findPython(ctx context.Context, config Config) (*interpreter, error) {
	path, err := locate.Python(config.Path)
	if err != nil {
		return nil, err
	}
	// A pyenv or asdf shim stays the same when it is pointed at another Python.
	if filepath.Base(filepath.Dir(path)) == "shims" && source.IsScript(path) {
		answer, err := proc.Output(ctx, path, "-c", "import sys; print(sys.executable)")
		if err != nil {
			return nil, err
		}
		path = answer[strings.LastIndexByte(answer, '\n')+1:]
	}
	return &interpreter{title: "Python", path: path, identity: identityWith("PYTHONPATH", "PYTHONHOME"),
		env:  []string{"PYTHONUTF8=1", "PYTHONIOENCODING=utf-8:replace", "PYTHONUNBUFFERED=1", "MPLBACKEND=Agg"},
		args: func(dir string) []string { return []string{filepath.Join(dir, "forge_dispatcher.py")} }}, nil
}

func findMATLAB(_ context.Context, config Config) (*interpreter, error) {
	path, err := locate.MATLAB(config.Path)
	if err != nil {
		return nil, err
	}
	const start = "addpath(getenv('" + folderVariable + "')); forge_dispatcher"
	found := &interpreter{title: "MATLAB", path: path, identity: identityWith("MATLABPATH", "OCTAVE_PATH")}
	args := []string{"-batch", start}
	if runtime.GOOS == "windows" {
		args = append([]string{"-wait"}, args...)
	}
	if locate.IsOctave(path) {
		found.title, args = "Octave", []string{"--norc", "--quiet", "--no-history", "--eval", start}
	} else if target, err := filepath.EvalSymlinks(path); err == nil { // the launcher outlasts updates
		addIfPresent(found.identity, "MATLAB's version", filepath.Join(target, "..", "..", "VersionInfo.xml"))
	}
	found.args = func(string) []string { return args }
	return found, nil
}

func findJulia(_ context.Context, config Config) (*interpreter, error) {
	path, err := locate.Julia(config.Path)
	if err != nil {
		return nil, err
	}
	found := &interpreter{title: "Julia", path: path, identity: identityWith("JULIA_PROJECT", "JULIA_LOAD_PATH", "JULIA_DEPOT_PATH")}
	flags := []string{"--startup-file=no", "--history-file=no", "--color=no"}
	if os.Getenv("JULIA_NUM_THREADS") == "" {
		found.env = []string{"JULIA_NUM_THREADS=auto"}
	}
	if config.Sysimage != "" {
		if !addIfPresent(found.identity, "the system image", config.Sysimage) {
			return nil, fmt.Errorf("the setting julia.sysimage is %s, which does not exist; correct it or reset it", config.Sysimage)
		}
		flags = append(flags, "--sysimage="+config.Sysimage)
	}
	if home, err := os.UserHomeDir(); err == nil { // juliaup's launcher outlasts a change of version
		addIfPresent(found.identity, "juliaup's choice", filepath.Join(home, ".julia", "juliaup", "juliaup.json"))
	}
	found.args = func(dir string) []string { return append(flags, filepath.Join(dir, "forge_dispatcher.jl")) }
	return found, nil
}

func addIfPresent(identity backend.Identity, name, path string) bool {
	_, err := os.Stat(path)
	if err == nil {
		identity.Files[name] = path
	}
	return err == nil
}

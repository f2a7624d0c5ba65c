package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
)

// MissingRequirements returns the lines of a requirements file that an interpreter does not satisfy.
func MissingRequirements(ctx context.Context, python, requirements string) ([]string, error) {
	script, err := dispatchers.ReadFile("python/forge_requirements.py")
	if err != nil {
		return nil, err
	}
	output, err := proc.Output(ctx, python, "-c", string(script), requirements)
	if err != nil {
		return nil, fmt.Errorf("cannot check %s: %w", requirements, err)
	}
	var missing []string
	for line := range strings.Lines(output) {
		if name, ok := strings.CutPrefix(strings.TrimSpace(line), "missing: "); ok {
			missing = append(missing, name)
		}
	}
	return missing, nil
}

const readyMark = "forge-studio-ready"

// EnvironmentPython returns the interpreter of a virtual environment that CreateEnvironment finished.
func EnvironmentPython(dir string) (string, bool) {
	if _, err := os.Stat(filepath.Join(dir, readyMark)); err != nil {
		return "", false
	}
	return venvPython(dir)
}

func venvPython(dir string) (string, bool) {
	return locate.In([]string{filepath.Join(dir, "bin"), filepath.Join(dir, "Scripts")}, "python")
}

// CreateEnvironment makes a virtual environment that sees the packages of python, and installs
// the requirements into it with pip.
func CreateEnvironment(ctx context.Context, python, requirements, dir string, log func(line string)) error {
	run := func(path string, args ...string) error {
		var tail proc.Tail
		err := proc.Run(ctx, proc.Spec{Path: path, Args: args, Dir: filepath.Dir(requirements), OnLine: func(line string) {
			tail.Add(line)
			log(line)
		}})
		if _, exited := errors.AsType[*exec.ExitError](err); exited {
			return tail.Explain(args[1], err)
		}
		return err
	}
	if _, ready := EnvironmentPython(dir); !ready {
		if err := run(python, "-m", "venv", "--clear", "--system-site-packages", dir); err != nil {
			return err
		}
	}
	own, _ := venvPython(dir)
	if err := run(own, "-m", "pip", "install", "--disable-pip-version-check", "--requirement", requirements); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, readyMark), nil)
}

// Package locate finds programs, also where a desktop app's short PATH does not lead.
package locate

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Program finds an executable by its path, on PATH, or in the usual folders of package managers.
func Program(name string) (string, bool) {
	if filepath.Base(name) != name {
		return executable(name)
	}
	return search([]string{name}, slices.Concat(onPath(), expand(packageManagers)))
}

// Python returns the configured interpreter, or else the one that a terminal would most likely give.
func Python(configured string) (string, error) {
	names := []string{"python3", "python"}
	if configured != "" {
		return chosen("python", configured, names)
	}
	// A system's own Python seldom has a researcher's packages, so any other goes first.
	system := []string{"/usr/bin", "/bin"}
	own := slices.DeleteFunc(onPath(), func(dir string) bool {
		return slices.Contains(system, dir) || strings.HasSuffix(dir, "WindowsApps") // holds a link to the Store
	})
	return found("Python", "python", names, slices.Concat(expand(activeEnvironments), own, expand(pythonFolders), expand(packageManagers), system))
}

// MATLAB returns the configured interpreter, or else MATLAB, or else GNU Octave.
func MATLAB(configured string) (string, error) {
	if configured != "" {
		return chosen("matlab", configured, []string{"matlab", "octave-cli"})
	}
	folders := slices.Concat(onPath(), expand(matlabFolders), expand(packageManagers))
	if path, ok := search([]string{"matlab"}, folders); ok {
		return path, nil
	}
	return found("MATLAB or GNU Octave", "matlab", []string{"octave-cli", "octave"}, folders)
}

// IsOctave tells the two interpreters of the matlab backend apart.
func IsOctave(path string) bool {
	return strings.Contains(strings.ToLower(filepath.Base(path)), "octave")
}

// Julia returns the configured interpreter, or else the first that is found.
func Julia(configured string) (string, error) {
	if configured != "" {
		return chosen("julia", configured, []string{"julia"})
	}
	return found("Julia", "julia", []string{"julia"}, slices.Concat(onPath(), expand(juliaFolders), expand(packageManagers)))
}

// ForgeFolders lists the existing folders of FORGE binaries, best first: the variant's, then cpu.
func ForgeFolders(configured, variant string) []string {
	installs := expand([]string{"/usr/local/forge", "/opt/forge", "~/forge"})
	if configured != "" {
		installs = []string{configured}
	}
	var folders []string
	for _, install := range installs {
		for _, name := range slices.Compact([]string{variant, "cpu"}) {
			if info, err := os.Stat(filepath.Join(install, "bin", name)); err == nil && info.IsDir() {
				folders = append(folders, filepath.Join(install, "bin", name))
			}
		}
	}
	return folders
}

// In finds a program in the given folders alone.
func In(folders []string, name string) (string, bool) { return search([]string{name}, folders) }

// chosen accepts a program, its name, or the folder of its installation.
func chosen(key, configured string, names []string) (string, error) {
	if path, ok := Program(configured); ok {
		return path, nil
	}
	if path, ok := search(names, []string{configured, filepath.Join(configured, "bin"), filepath.Join(configured, "Scripts")}); ok {
		return path, nil
	}
	return "", fmt.Errorf("the setting %s.path is %s, which is not a program; correct it, or reset it to search again", key, configured)
}

func found(title, key string, names, folders []string) (string, error) {
	if path, ok := search(names, folders); ok {
		return path, nil
	}
	return "", fmt.Errorf("%s was not found; install it, or give its place in the setting %s.path", title, key)
}

func search(names, folders []string) (string, bool) {
	for _, folder := range folders {
		for _, name := range names {
			if path, ok := executable(filepath.Join(folder, name)); ok && filepath.IsAbs(folder) {
				return path, true
			}
		}
	}
	return "", false
}

// executable leaves links as they are: a virtual environment is known by its link's place.
func executable(path string) (string, bool) {
	path, err := exec.LookPath(path)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	return path, err == nil
}

func onPath() []string { return filepath.SplitList(os.Getenv("PATH")) }

// expand fills in ~, a leading $VARIABLE and globs. Among a glob's matches the newest version is first.
func expand(patterns []string) []string {
	var folders []string
	for _, pattern := range patterns {
		head, rest, _ := strings.Cut(pattern, "/")
		root := "/"
		if head == "~" {
			root, _ = os.UserHomeDir()
		} else if head != "" {
			root = os.Getenv(head[1:])
		}
		if root == "" || head == "" && runtime.GOOS == "windows" {
			continue
		}
		matches := []string{filepath.Join(root, rest)}
		if strings.Contains(rest, "*") {
			matches, _ = filepath.Glob(matches[0])
			slices.SortFunc(matches, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(b, a)) })
		}
		folders = append(folders, matches...)
	}
	return folders
}

var (
	packageManagers    = []string{"/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin", "~/.local/bin", "/home/linuxbrew/.linuxbrew/bin"}
	activeEnvironments = []string{"$VIRTUAL_ENV/bin", "$VIRTUAL_ENV/Scripts", "$CONDA_PREFIX/bin", "$CONDA_PREFIX"}
	pythonFolders      = []string{"~/.venv/bin", "~/venv/bin", "~/.venv/Scripts", "~/miniforge3/bin", "~/mambaforge/bin", "~/miniconda3/bin",
		"~/anaconda3/bin", "~/opt/miniconda3/bin", "~/opt/anaconda3/bin", "/opt/conda/bin", "/opt/miniconda3/bin", "/opt/anaconda3/bin",
		"/opt/homebrew/Caskroom/miniforge/base/bin", "~/miniforge3", "~/miniconda3", "~/anaconda3",
		"/Library/Frameworks/Python.framework/Versions/Current/bin", "$LOCALAPPDATA/Programs/Python/Python3*", "$ProgramFiles/Python3*"}
	matlabFolders = []string{"/Applications/MATLAB_R*.app/bin", "~/Applications/MATLAB_R*.app/bin", "/usr/local/MATLAB/R*/bin", "/opt/MATLAB/R*/bin",
		"~/MATLAB/R*/bin", "$ProgramFiles/MATLAB/R*/bin", "$ProgramFiles/GNU Octave/Octave-*/mingw64/bin"}
	juliaFolders = []string{"~/.juliaup/bin", "/Applications/Julia-*.app/Contents/Resources/julia/bin", "/opt/julia*/bin", "$LOCALAPPDATA/Programs/Julia-*/bin"}
)

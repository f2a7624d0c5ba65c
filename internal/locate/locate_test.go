//go:build unix

package locate

import (
	"path/filepath"
	"testing"

	"forge-studio/internal/testtool"
)

func TestInterpretersAreFoundBeyondADesktopAppsPath(t *testing.T) {
	for _, c := range []struct {
		find  func(string) (string, error)
		files []string // the first is the one to find
	}{
		{Python, []string{"miniconda3/bin/python"}},
		{Python, []string{".venv/bin/python3", "anaconda3/bin/python3"}},
		{Julia, []string{".juliaup/bin/julia"}},
		{MATLAB, []string{"Applications/MATLAB_R2024b.app/bin/matlab", "Applications/MATLAB_R2021a.app/bin/matlab"}},
		{func(string) (string, error) { path, _ := Program("some-tool"); return path, nil }, []string{".local/bin/some-tool"}},
	} {
		home := t.TempDir()
		for name, value := range map[string]string{"HOME": home, "PATH": "/usr/bin:/bin", "VIRTUAL_ENV": "", "CONDA_PREFIX": ""} {
			t.Setenv(name, value)
		}
		for _, file := range c.files {
			testtool.Write(t, filepath.Join(home, file), "#!/bin/sh\n")
		}
		if got, err := c.find(""); got != filepath.Join(home, c.files[0]) {
			t.Errorf("found %q, %v; want %s", got, err, c.files[0])
		}
	}
}

//go:build linux

package hardware

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forge-studio/internal/settings"
	"forge-studio/internal/testtool"
)

func TestGPUChoosesTheForgeVariant(t *testing.T) {
	dir := t.TempDir()
	testtool.Write(t, filepath.Join(dir, "nvidia-smi"), `#!/bin/sh
case $1 in *name) echo '24564, NVIDIA RTX, the large one' ;; *) printf '3, 10, 100\n85, [N/A], 24564\n' ;; esac`)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	s := settings.Defaults()
	s.Python.Path, s.Julia.Path, s.Forge.Path = testtool.PythonPath(), filepath.Join(dir, "none"), dir
	for _, variant := range []string{"cpu", "cuda"} {
		testtool.Write(t, filepath.Join(dir, "bin", variant, "forgeSense"), "")
	}
	report := Detect(t.Context(), s)
	python, julia, forge := report.Tools[0], report.Tools[2], report.Tools[3]
	if report.Variant != "cuda" || report.GPUs[0] != (GPU{"NVIDIA RTX, the large one", 24564 << 20}) || report.MemoryBytes == 0 ||
		!strings.HasPrefix(python.Version, "Python 3") || !strings.Contains(julia.Problem, "julia.path") || filepath.Base(forge.Path) != "cuda" {
		t.Errorf("report = %+v", report)
	}
	if usage := Sample(t.Context()); usage.GPU.Percent != 85 || usage.MemoryUsed == 0 {
		t.Errorf("usage = %+v", usage)
	}
}

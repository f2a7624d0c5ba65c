package hardware

import (
	"context"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/shirou/gopsutil/v3/cpu"
	"github.com/shirou/gopsutil/v3/mem"

	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
	"forge-studio/internal/settings"
)

const probeTimeout = 20 * time.Second

// Detect asks the machine and each tool at once. It takes as long as the slowest of them.
func Detect(ctx context.Context, s settings.Settings) Report {
	report := Report{OS: runtime.GOOS + "/" + runtime.GOARCH, Cores: runtime.NumCPU(), GPUs: gpus(ctx)}
	report.Variant = variantFor(report.GPUs)
	if processors, err := cpu.InfoWithContext(ctx); err == nil && len(processors) > 0 {
		report.CPU = processors[0].ModelName
	}
	if memory, err := mem.VirtualMemoryWithContext(ctx); err == nil {
		report.MemoryBytes = memory.Total
	}
	report.Tools = []Tool{{Name: "python", Path: s.Python.Path}, {Name: "matlab", Path: s.MATLAB.Path}, {Name: "julia", Path: s.Julia.Path},
		{Name: "forge", Path: s.Forge.Path}, {Name: "slurm"}}
	var probes sync.WaitGroup
	for i, tool := range report.Tools {
		probes.Go(func() { report.Tools[i] = Probe(ctx, tool.Name, tool.Path, s.Forge.Variant) })
	}
	probes.Wait()
	return report
}

// Probe finds a tool and asks for its version. With an empty path it searches.
func Probe(ctx context.Context, name, path, forgeVariant string) Tool {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	tool := Tool{Name: name}
	var err error
	switch name {
	case "forge":
		return probeForge(ctx, path, forgeVariant)
	case "python":
		tool.Path, err = locate.Python(path)
	case "matlab":
		if tool.Path, err = locate.MATLAB(path); err == nil && !locate.IsOctave(tool.Path) {
			tool.Version = matlabRelease(tool.Path)
			return tool
		}
	case "julia":
		tool.Path, err = locate.Julia(path)
	default:
		// It is not asked for its version: without a configuration, even that searches the network for a cluster.
		if sbatch, found := locate.Program("sbatch"); found {
			return Tool{Name: name, Path: sbatch, Version: "installed"}
		}
		return Tool{Name: name, Problem: "sbatch was not found, so batches run on this machine only"}
	}
	if err == nil {
		var answer string
		answer, err = proc.Output(ctx, tool.Path, "--version")
		tool.Version, _, _ = strings.Cut(answer, "\n")
	}
	if err != nil {
		tool.Version, tool.Problem = "", err.Error()
	}
	return tool
}

// matlabRelease goes by the folder's name, since starting MATLAB takes long and needs a licence.
func matlabRelease(path string) string {
	if at := strings.Index(path, "R20"); at >= 0 && len(path) >= at+6 {
		return "MATLAB " + path[at:at+6]
	}
	return "MATLAB"
}

func probeForge(ctx context.Context, path, variant string) Tool {
	folders := ForgeFolders(ctx, settings.Forge{Path: path, Variant: variant})
	if len(folders) == 0 {
		return Tool{Name: "forge", Problem: "FORGE is not installed, so the built-in engine is used"}
	}
	var names []string
	entries, _ := os.ReadDir(folders[0])
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return Tool{Name: "forge", Path: folders[0], Version: strings.Join(names, ", ")}
}

// ForgeFolders lists the folders of FORGE binaries that suit the machine, best first. It asks for
// GPUs only where FORGE has a variant for them.
func ForgeFolders(ctx context.Context, forge settings.Forge) []string {
	plain := locate.ForgeFolders(forge.Path, "cpu")
	if forge.Variant != "auto" {
		return locate.ForgeFolders(forge.Path, forge.Variant)
	}
	if len(locate.ForgeFolders(forge.Path, "cuda"))+len(locate.ForgeFolders(forge.Path, "metal")) == 2*len(plain) {
		return plain
	}
	return locate.ForgeFolders(forge.Path, variantFor(gpus(ctx)))
}

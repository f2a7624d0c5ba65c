package session

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/wire"
	"forge-studio/internal/cache"
	"forge-studio/internal/workflow"
)

// observe notes the files and packages that a dispatcher saw a step use.
func observe(result *backend.Result, reply wire.Message, call backend.Call, step backend.Step) {
	for _, item := range reply.Objects("packages") {
		result.Observed = append(result.Observed, cache.Observation{Label: item.Text("label"), Path: item.Text("path"), Shallow: true})
	}
	inputBase, _ := workflow.SplitName(call.Input.Path)
	module, pinned := backend.ModuleAnchor(step), false
	for _, item := range reply.Objects("opened") {
		path := item.Text("path")
		if _, inJob := below(filepath.Dir(call.Dir), path); inJob || inKey(path, call, step) {
			continue
		}
		seen := cache.Observation{Label: step.Source.Name(path), Path: path}
		besideModule, isBesideModule := below(step.Source.Roots[0], path)
		besideInput, isBesideInput := below(filepath.Dir(call.Input.Path), path)
		switch {
		case isBesideInput && (!isBesideModule || strings.HasPrefix(besideInput, inputBase)):
			seen.Anchor, seen.Relative = backend.InputAnchor, besideInput
		case isBesideModule:
			seen.Anchor, seen.Relative = module, besideModule
		case !pinned: // the path may have been worked out from the module's own
			pinned = true
			result.Observed = append(result.Observed, cache.Observation{Label: "the module's folder", Path: step.Source.Roots[0], Anchor: module})
		}
		if modifiedNs(path) != item.Text("modified") {
			result.Unstable = path
		}
		result.Observed = append(result.Observed, seen)
	}
}

// inKey reports whether the cache key already has the file, by its content and wherever it lies.
func inKey(path string, call backend.Call, step backend.Step) bool {
	for _, value := range step.Values {
		if text, ok := value.(string); ok && text == path {
			return true
		}
	}
	return path == call.Input.Path || path == call.Calibration
}

func below(dir, path string) (relative string, ok bool) {
	relative, err := filepath.Rel(dir, path)
	return relative, err == nil && filepath.IsLocal(relative)
}

func modifiedNs(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return strconv.FormatInt(info.ModTime().UnixNano(), 10)
}

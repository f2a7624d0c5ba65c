package job

import (
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/history"
	"forge-studio/internal/watch"
)

// trackStrays returns a function that names a file which a stage has since written or deleted in the
// job's folder, outside its own and its outputs. A later module may read it, and a hit could not bring it back.
func trackStrays(dir string) func(outputs []string) string {
	jobDir := filepath.Dir(dir)
	ours := []string{dir, filepath.Join(jobDir, "scripts"), filepath.Join(jobDir, history.RecordName), filepath.Join(jobDir, history.EventsName)}
	folder := watch.Folders{Roots: []string{jobDir}, Recursive: true,
		Skip: func(path string) bool { return slices.Contains(ours, path) },
		Keep: func(path string) bool {
			return !slices.Contains(ours, path) && !strings.HasPrefix(filepath.Base(path), ".")
		}}
	before := folder.List()
	return func(outputs []string) string {
		now := folder.List()
		for _, files := range []watch.Listing{now, before} {
			for path := range files {
				if now[path] != before[path] && !slices.ContainsFunc(outputs, func(output string) bool { _, inside := below(output, path); return inside }) {
					return path
				}
			}
		}
		return ""
	}
}

// Package assets decides which files the page may reach, and serves their voxels by opaque id.
package assets

import (
	"fmt"
	"path/filepath"
	"sync"
)

// Grants is the set of paths that the user has picked. The zero value is empty.
type Grants struct {
	mu sync.Mutex
	// targets maps a path to where its links led when it was picked.
	targets map[string]string
}

// Grant admits a file or folder, though not what the folder holds, and returns its absolute path.
func (g *Grants) Grant(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.targets == nil {
		g.targets = map[string]string{}
	}
	g.targets[path] = target(path)
	return path, nil
}

// Check refuses any path that was not granted in this very spelling, or whose links now lead
// elsewhere. Empty paths, which mean "none", pass.
func (g *Grants) Check(paths ...string) error {
	for _, path := range paths {
		g.mu.Lock()
		granted, ok := g.targets[path]
		g.mu.Unlock()
		if path == "" {
			continue
		}
		if !ok {
			return refusal(path)
		}
		// A path that has vanished passes, so that whoever opens it can say that it is missing.
		if now, err := filepath.EvalSymlinks(path); err == nil && now != granted {
			return refusal(path)
		}
	}
	return nil
}

// Within refuses a path that, with its links followed, does not lie inside dir.
func Within(dir, path string) error {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return fmt.Errorf("%s is no longer there", path)
	}
	if relative, err := filepath.Rel(target(dir), resolved); err != nil || !filepath.IsLocal(relative) {
		return refusal(path)
	}
	return nil
}

func target(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func refusal(path string) error {
	return fmt.Errorf("%s was neither picked by you nor made by a job; pick it again to use it", path)
}

// Package source finds a step's module and the local files that it uses, and holds them as they
// were when a job or a batch began.
package source

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Limits on the code of one step.
const (
	maxCodeBytes = 16 << 20
	maxCodeFiles = 5000
)

// Set is the code of one step. Paths are absolute, and name the originals.
type Set struct {
	// Module is the script. It is empty for a command whose program is not a local script.
	Module string `json:"module"`
	// Roots are the folders in which the module finds its helpers, its own first.
	Roots []string `json:"roots"`
	// Code is the content of the module and of its helpers.
	Code map[string][]byte `json:"-"`
	// Data are files that DataFiles cannot tell from the code, such as those in a command's arguments.
	Data []string `json:"data"`
}

// Name is a short name for one of the set's files, which stays the same when the folder moves.
func (s *Set) Name(path string) string {
	if relative, err := filepath.Rel(s.Roots[0], path); err == nil && !strings.HasPrefix(relative, filepath.Join("..", "..")) {
		return filepath.ToSlash(relative)
	}
	return path
}

// scanners add to the set what one file of code imports or calls.
var scanners = map[string]func(c *collector, path, text string){".py": scanPython, ".m": scanMATLAB, ".jl": scanJulia}

type collector struct {
	set   *Set
	queue []string
	// searchPath holds the folders that MATLAB code adds with addpath.
	searchPath []string
	listings   map[string]map[string]bool
}

func collect(set *Set, first ...string) error {
	set.Code = map[string][]byte{}
	c := &collector{set: set, queue: first, listings: map[string]map[string]bool{}}
	for ; len(c.queue) > 0; c.queue = c.queue[1:] {
		path := c.queue[0]
		if _, known := set.Code[path]; known {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.Size() > maxCodeBytes || len(set.Code) == maxCodeFiles {
			return fmt.Errorf("%s is past the limit of %d files of %d MiB for the code of one step", path, maxCodeFiles, maxCodeBytes>>20)
		}
		code, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		set.Code[path] = code
		if scan := scanners[filepath.Ext(path)]; scan != nil {
			scan(c, path, string(code))
		}
		c.addNamedScripts(path, string(code))
	}
	slices.Sort(set.Data)
	set.Data = slices.Compact(set.Data)
	return nil
}

// addCode queues a file if it exists.
func (c *collector) addCode(path string) bool {
	exists := IsFile(path)
	if exists {
		c.queue = append(c.queue, path)
	}
	return exists
}

// addCodeBelow queues every file with an extension in dir, and in its subfolders down to depth.
func (c *collector) addCodeBelow(dir, extension string, depth int) {
	for _, folder := range foldersBelow(dir, depth) {
		for name := range c.listing(folder) {
			if filepath.Ext(name) == extension {
				c.addCode(filepath.Join(folder, name))
			}
		}
	}
}

func (c *collector) listing(dir string) map[string]bool {
	names, known := c.listings[dir]
	if !known {
		names = map[string]bool{}
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			names[entry.Name()] = true
		}
		c.listings[dir] = names
	}
	return names
}

// foldersBelow lists dir and its subfolders, apart from hidden ones and those of jobs.
func foldersBelow(dir string, depth int) []string {
	entries, err := os.ReadDir(dir)
	if err != nil || IsFile(filepath.Join(dir, "job.json")) || IsFile(filepath.Join(dir, manifestName)) {
		return nil
	}
	folders := []string{dir}
	for _, entry := range entries {
		if depth > 0 && entry.IsDir() && entry.Name()[0] != '.' {
			folders = append(folders, foldersBelow(filepath.Join(dir, entry.Name()), depth-1)...)
		}
	}
	return folders
}

// IsFile reports whether path leads to a regular file.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

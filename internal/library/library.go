// Package library is the collection of workflows and palette cards: bundled, the user's, and packs'.
package library

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/document"
	"forge-studio/internal/settings"
	"forge-studio/internal/textfile"
	"forge-studio/internal/typed"
	"forge-studio/internal/workflow"
	"forge-studio/workflows"
)

// Source says where a workflow or a card comes from.
type Source string

// The sources. Only the user's own can be changed.
const (
	Bundled Source = "bundled"
	User    Source = "user"
	Pack    Source = "pack"
)

// Library reads its folders on every call, so it never lags behind an edit.
type Library struct{ Folders settings.Folders }

// Entry is one workflow file.
type Entry struct {
	// ID is the file's base name, or its path where an earlier entry has that name.
	ID     string `json:"id"`
	Source Source `json:"source"`
	// Path is empty for a bundled workflow.
	Path string `json:"path"`
	// Workflow is nil where Problems holds an error.
	Workflow *workflow.Workflow `json:"workflow"`
	Problems document.Problems  `json:"problems"`

	Text     string             `json:"-"`
	Document *document.Document `json:"-"`
}

// IsYAML reports whether a file in one of the library's folders is read.
func IsYAML(file string) bool {
	extension := strings.ToLower(filepath.Ext(file))
	return (extension == ".yaml" || extension == ".yml") && !strings.HasPrefix(filepath.Base(file), ".")
}

func baseName(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

// file is a YAML file that has not been read yet.
type file struct {
	source Source
	path   string // within workflows.Files for a bundled one
}

func (f file) read() (textfile.Text, error) {
	if f.source != Bundled {
		return textfile.Read(f.path)
	}
	data, err := workflows.Files.ReadFile(f.path)
	return textfile.Text{Content: string(data)}, err
}

// files lists the bundled folder's files, then those of the user's, the Electron app's and each pack's.
func (l Library) files(bundledDir, userDir, name string) []file {
	var files []file
	bundled, _ := fs.Glob(workflows.Files, path.Join(bundledDir, "*.yaml"))
	for _, path := range bundled {
		files = append(files, file{Bundled, path})
	}
	add := func(source Source, dir string) {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if IsYAML(entry.Name()) && !entry.IsDir() {
				files = append(files, file{source, filepath.Join(dir, entry.Name())})
			}
		}
	}
	add(User, userDir)
	if l.Folders.Legacy != "" {
		add(User, filepath.Join(l.Folders.Legacy, name))
	}
	for _, pack := range l.PackFolders() {
		add(Pack, filepath.Join(pack, name))
	}
	return files
}

// PackFolders lists the folders of the installed packs.
func (l Library) PackFolders() []string {
	var folders []string
	entries, _ := os.ReadDir(l.Folders.Packs)
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			folders = append(folders, filepath.Join(l.Folders.Packs, entry.Name()))
		}
	}
	return folders
}

// listing returns the workflow files in order, with their ids.
func (l Library) listing() (files []file, ids []string) {
	files = l.files(".", l.Folders.Workflows, "workflows")
	for _, f := range files {
		id := baseName(f.path)
		if slices.Contains(ids, id) {
			id = f.path
		}
		ids = append(ids, id)
	}
	return files, ids
}

// Workflows reads the workflows of the given sources, or all. A broken one hides no other.
func (l Library) Workflows(sources ...Source) []Entry {
	entries := []Entry{}
	files, ids := l.listing()
	for i, f := range files {
		if len(sources) == 0 || slices.Contains(sources, f.source) {
			entries = append(entries, load(f, ids[i]))
		}
	}
	return entries
}

// Get finds a workflow by its entry's id, or else by the id that it gives itself.
func (l Library) Get(id string) (Entry, error) {
	files, ids := l.listing()
	if i := slices.Index(ids, id); i >= 0 {
		return load(files[i], id), nil
	}
	for _, entry := range l.Workflows(User, Pack) {
		if entry.Workflow != nil && entry.Workflow.ID == id {
			return entry, nil
		}
	}
	return Entry{}, fmt.Errorf("there is no workflow %q; did you mean %s? `forge-studio workflows` lists them", id, typed.Nearest(id, ids))
}

// Open is Get for an id, and reads any workflow file for a path.
func (l Library) Open(idOrFile string) (Entry, error) {
	if !IsYAML(idOrFile) && filepath.Base(idOrFile) == idOrFile {
		entry, err := l.Get(idOrFile)
		if _, missing := os.Stat(idOrFile); err == nil || missing != nil {
			return entry, err
		}
	}
	return ReadFile(settings.AbsolutePath(idOrFile)), nil
}

// ReadFile reads a workflow that lies anywhere.
func ReadFile(path string) Entry { return load(file{User, path}, baseName(path)) }

func load(f file, id string) Entry {
	entry := Entry{ID: id, Source: f.source, Document: &document.Document{File: f.path}}
	if f.source != Bundled {
		entry.Path = f.path
	}
	text, err := f.read()
	if err == nil {
		entry.Text = text.Content
		entry.Workflow, entry.Document = workflow.Parse(f.path, text)
	} else {
		entry.Document.Fail(nil, "", "%s", strings.TrimPrefix(err.Error(), f.path+": "))
	}
	switch at := entry.Document.Root.Get("id"); {
	case entry.Workflow == nil:
	case id == f.path:
		entry.Document.Warn(at, "rename the file and its id", "another workflow is called %q, so this one goes by its path", baseName(f.path))
	case entry.Workflow.ID != id:
		entry.Document.Warn(at, "make them the same", "the id %q differs from the file's name, %q", entry.Workflow.ID, id)
	}
	entry.Problems = append(document.Problems{}, entry.Document.Problems...)
	return entry
}

// BundledModule unpacks a bundled script, since an interpreter needs a file, and returns its path.
func (l Library) BundledModule(backend workflow.Backend, name string) (string, bool) {
	code, err := workflows.Files.ReadFile(path.Join(string(backend), name))
	if err != nil {
		return "", false
	}
	unpacked := filepath.Join(l.Folders.Data, "bundled", string(backend), name)
	if present, _ := os.ReadFile(unpacked); bytes.Equal(present, code) {
		return unpacked, true
	}
	return unpacked, save(unpacked, code) == nil
}

func save(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

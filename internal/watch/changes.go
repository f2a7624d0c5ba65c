// Package watch follows folders.
package watch

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

// debounce is how long a burst of changes is left to finish.
const debounce = 150 * time.Millisecond

// Stamp changes when a file is written.
type Stamp struct {
	Size       int64 `json:"size"`
	ModifiedNs int64 `json:"modified_ns"`
}

// StampOf reads a file's stamp.
func StampOf(info fs.FileInfo) Stamp {
	return Stamp{Size: info.Size(), ModifiedNs: info.ModTime().UnixNano()}
}

// Listing holds files by path.
type Listing map[string]Stamp

// Folders describes what to follow.
type Folders struct {
	// Roots need not exist yet.
	Roots     []string
	Recursive bool
	// Keep chooses files by path.
	Keep func(path string) bool
	// Skip, if set, names folders below a root to stay out of.
	Skip func(dir string) bool
	// Poll is the time between looks when no event comes, as on a network disk.
	Poll time.Duration
}

// List returns the files that are there now. Hidden folders below a root are passed over.
func (f Folders) List() Listing {
	files, _ := f.list()
	return files
}

func (f Folders) list() (files Listing, folders []string) {
	files = Listing{}
	for _, root := range f.Roots {
		// The separator makes the walk follow a root that is a link.
		root += string(filepath.Separator)
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case entry.IsDir() && path != root && (!f.Recursive || entry.Name()[0] == '.' || f.Skip != nil && f.Skip(path)):
				return filepath.SkipDir
			case entry.IsDir():
				folders = append(folders, path)
			case f.Keep(path):
				if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
					files[path] = StampOf(info)
				}
			}
			return nil
		})
	}
	return files, folders
}

// Follow calls look with the listing at once, after each burst of events, and at every poll, until ctx ends.
func (f Folders) Follow(ctx context.Context, look func(Listing)) {
	var events <-chan fsnotify.Event
	var faults <-chan error
	watcher, err := fsnotify.NewWatcher()
	if err == nil { // without a watcher, polling still works
		defer func() { _ = watcher.Close() }()
		events, faults = watcher.Events, watcher.Errors
	}
	timer, hurried := time.NewTimer(0), true
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-faults: //nolint:errcheck // the next poll makes up for lost events
		case <-events:
			if !hurried {
				hurried = true
				timer.Reset(debounce)
			}
		case <-timer.C:
			files, folders := f.list()
			for _, folder := range folders {
				if watcher != nil {
					_ = watcher.Add(folder)
				}
			}
			look(files)
			hurried = false
			timer.Reset(f.Poll)
		}
	}
}

// OnChange calls changed whenever the listing differs from the one before, until ctx ends.
func (f Folders) OnChange(ctx context.Context, changed func()) {
	last := f.List()
	go f.Follow(ctx, func(now Listing) {
		if !maps.Equal(last, now) {
			last = now
			changed()
		}
	})
}

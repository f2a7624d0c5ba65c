package cache

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Observation is a file that a module turned out to depend on while it ran. A hit checks it again.
type Observation struct {
	// Label names it for the user: "table.csv", "package numpy 1.26.4".
	Label string `json:"label"`
	Path  string `json:"path"`
	// Anchor and Relative find the file again where the module or the input has moved. With an
	// empty Relative, the anchor itself must still be at Path.
	Anchor   string `json:"anchor,omitempty"`
	Relative string `json:"relative,omitempty"`
	// IfPresent lets the file be absent from where the anchor leads.
	IfPresent bool `json:"if_present,omitempty"`
	// Shallow goes by size and modification time, which is enough for an installed package.
	Shallow bool `json:"shallow,omitempty"`
	// Listed is set for a folder that counts by the names in it.
	Listed bool `json:"listed,omitempty"`
	// Made is the size of a file that the module made itself, as a log or a download. That may
	// grow or go, but not be replaced.
	Made  *int64 `json:"made,omitempty"`
	State string `json:"state"`
}

// Anchors are folders by name, as they are for the job at hand.
type Anchors map[string]string

const absent = "absent"

// State describes the file at path in the way that an Observation records it.
func (d *Digests) State(path string, seen Observation) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return absent, nil
	case err != nil:
		return "", err
	case info.IsDir() && seen.Listed:
		return namesIn(path)
	case !info.Mode().IsRegular():
		return "present", nil
	case seen.Shallow:
		return fmt.Sprintf("%d bytes at %d", info.Size(), info.ModTime().UnixNano()), nil
	}
	return d.Of(path)
}

// namesIn passes over what file managers and Python leave in a folder.
func namesIn(dir string) (Digest, error) {
	entries, err := os.ReadDir(dir)
	var names []byte
	for _, entry := range entries {
		if name := entry.Name(); name[0] != '.' && name != "__pycache__" {
			names = fmt.Appendf(names, "%q", name)
		}
	}
	return DigestOf(names), err
}

func (d *Digests) holds(seen Observation, anchors Anchors) bool {
	path := seen.Path
	if seen.Anchor != "" {
		path = filepath.Join(anchors[seen.Anchor], seen.Relative)
	}
	if seen.Anchor != "" && seen.Relative == "" {
		return path == seen.Path
	}
	if seen.Made != nil {
		_, err := os.Stat(path)
		return errors.Is(err, fs.ErrNotExist) || d.StartsWith(path, *seen.Made, seen.State)
	}
	if path != seen.Path { // the module may still name the old place outright
		if state, err := d.State(seen.Path, seen); err != nil || state != absent && state != seen.State {
			return false
		}
	}
	state, err := d.State(path, seen)
	return err == nil && (state == seen.State || state == absent && seen.IfPresent)
}

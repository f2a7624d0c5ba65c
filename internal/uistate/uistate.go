// Package uistate remembers how the user left the window.
package uistate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"

	"forge-studio/internal/atomicfile"
)

const (
	formatVersion = 1
	maxRecent     = 8
)

// State is the content of window.json.
type State struct {
	Version int  `json:"version"`
	Size    Size `json:"size"`
	// Recent lists input files, newest first.
	Recent  []string `json:"recent"`
	Choices Choices  `json:"choices"`
}

// Size is the window's size when it is not maximised.
type Size struct {
	Width     int  `json:"width"`
	Height    int  `json:"height"`
	Maximised bool `json:"maximised"`
}

// Choices is the part of the state that the page keeps up to date.
type Choices struct {
	// Welcomed is set once the first-run wizard has been finished or skipped.
	Welcomed bool   `json:"welcomed"`
	Tab      string `json:"tab"`
	// Workflow was last chosen for a scan with this Protocol.
	Workflow  string `json:"workflow"`
	Protocol  string `json:"protocol"`
	OutputDir string `json:"output_dir"`
	// Values holds changed parameters, by workflow id and then by "STEP.PARAM".
	Values       map[string]map[string]any `json:"values"`
	Radiological bool                      `json:"radiological"`
	// DeclinedResume is the interrupted job that the user chose not to resume.
	DeclinedResume string `json:"declined_resume"`
}

// Store is the state and its file.
type Store struct {
	mu    sync.Mutex
	path  string
	state State
	// newer marks a file from a later release, which is left as it is.
	newer bool
}

// Open always returns a usable store. The error tells of a file that could not be read.
func Open(path string) (*Store, error) {
	fresh := State{Version: formatVersion, Size: Size{Width: 1280, Height: 820}}
	s := &Store{path: path, state: fresh}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	if err == nil {
		err = json.Unmarshal(data, &s.state)
	}
	s.newer = s.state.Version > formatVersion
	if err != nil {
		s.state = fresh
		return s, fmt.Errorf("the window's last layout in %s could not be read: %w", path, err)
	}
	return s, nil
}

// Get returns the state, whose maps and slices must not be changed.
func (s *Store) Get() State {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

// Change applies edit and saves the result.
func (s *Store) Change(edit func(*State)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	edit(&s.state)
	if s.newer {
		return nil
	}
	return atomicfile.WriteJSON(s.path, s.state)
}

// Touch puts path first among the recent files.
func (s *State) Touch(path string) {
	others := slices.DeleteFunc(slices.Clone(s.Recent), func(p string) bool { return p == path })
	s.Recent = append([]string{path}, others[:min(len(others), maxRecent-1)]...)
}

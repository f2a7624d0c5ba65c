package settings

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/filelock"
)

// Store is a settings file. Several processes may share it.
type Store struct {
	path string

	mu      sync.Mutex
	current content
	notices []string
}

// Open reads the file. It always gives usable settings: what is wrong with the file is in Notices.
func Open(path string) *Store {
	s := &Store{path: path, current: content{settings: Defaults(), tree: map[string]any{}}}
	if err := s.load(); errors.Is(err, errDamaged) {
		_ = filelock.With(path+".lock", s.loadOrKeepAside)
	}
	return s
}

// Settings returns the current values.
func (s *Store) Settings() Settings {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.current.settings
}

// Notices says what was wrong with the file when it was last read.
func (s *Store) Notices() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]string{}, s.notices...)
}

// Reload follows an edit from outside. A damaged file stays where its editor expects it, and the
// last good values stay in use.
func (s *Store) Reload() {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.load()
}

func (s *Store) load() error {
	read, err := readFile(s.path)
	if err != nil {
		s.notices = []string{fmt.Sprintf("%s was not read: %v", s.path, err)}
		return err
	}
	s.current, s.notices = read, nil
	for _, problem := range read.problems {
		s.notices = append(s.notices, problem.String())
	}
	return nil
}

func (s *Store) loadOrKeepAside() error {
	damage := s.load()
	if !errors.Is(damage, errDamaged) {
		return damage
	}
	aside := strings.TrimSuffix(s.path, ".json") + time.Now().Format(".damaged-20060102-150405.000") + ".json"
	if err := os.Rename(s.path, aside); err != nil {
		return err
	}
	s.notices = []string{fmt.Sprintf("%v. It was kept as %s; mend it and rename it back, or set the values again", damage, aside)}
	return nil
}

// Set changes one setting. Text is read as the setting's type, a list of folders is separated like
// PATH, and relative paths are made absolute.
func (s *Store) Set(key string, value any) error {
	if _, err := Defaults().Get(key); err != nil {
		return err
	}
	if text, ok := value.(string); ok {
		value = cleanText(key, strings.TrimSpace(text))
	}
	parsed, err := parseValue(key, value)
	if err != nil {
		return err
	}
	return s.change(func(tree map[string]any) { put(tree, key, parsed) })
}

func cleanText(key, text string) any {
	switch key {
	case "modules.paths":
		paths := []string{}
		for _, path := range filepath.SplitList(text) {
			paths = append(paths, AbsolutePath(path))
		}
		return paths
	case "python.path", "matlab.path", "julia.path":
		if filepath.Base(text) == text {
			return text // a program's name, to be looked for
		}
		return AbsolutePath(text)
	case "output.folder", "forge.path", "julia.sysimage", "slurm.executable":
		return AbsolutePath(text)
	}
	return text
}

// Reset returns one setting to its default, or all of them for an empty key.
func (s *Store) Reset(key string) error {
	if key == "" {
		return s.change(func(tree map[string]any) { clear(tree) })
	}
	if _, err := Defaults().Get(key); err != nil {
		return err
	}
	return s.change(func(tree map[string]any) { put(tree, key, nil) })
}

// EnsureFile writes the file if there is none, so that an editor can open it.
func (s *Store) EnsureFile() error {
	if _, err := os.Stat(s.path); err == nil {
		return nil
	}
	return s.change(func(map[string]any) {})
}

// change edits the file as it is now, so that no other process's change is lost.
func (s *Store) change(edit func(tree map[string]any)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := os.MkdirAll(filepath.Dir(s.path), 0o777); err != nil {
		return err
	}
	return filelock.With(s.path+".lock", func() error {
		if err := s.loadOrKeepAside(); err != nil {
			return err
		}
		edit(s.current.tree)
		s.current.tree["version"] = s.current.settings.Version
		if err := atomicfile.WriteJSON(s.path, s.current.tree); err != nil {
			return err
		}
		return s.load()
	})
}

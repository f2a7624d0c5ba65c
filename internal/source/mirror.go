package source

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"forge-studio/internal/atomicfile"
)

// maxLinks is the size past which a folder's other entries are not mirrored one and all.
const maxLinks = 2000

// Mirror is a copy of a set's folders, for interpreters that read code from disk. It holds the code
// as it was, and links to all that lies beside it and one folder up.
type Mirror struct {
	root string
	set  *Set
}

// Mirror builds one in a new folder below dir.
func (s *Set) Mirror(dir string) (*Mirror, error) {
	root, err := os.MkdirTemp(dir, "code")
	if err != nil {
		return nil, err
	}
	m := &Mirror{root: root, set: s}
	folders := map[string]bool{}
	for path, code := range s.Code {
		if err := writeExecutable(m.Path(path), code); err != nil {
			return nil, err
		}
		for folder := filepath.Dir(path); !folders[folder]; folder = filepath.Dir(folder) {
			folders[folder] = true
			if !strings.HasPrefix(folder, filepath.Dir(s.Roots[0])) || folder == filepath.Dir(s.Roots[0]) {
				break
			}
		}
	}
	if len(s.Code) > 0 {
		folders[filepath.Dir(s.Roots[0])] = true
	}
	for folder := range folders {
		if entries, _ := os.ReadDir(folder); len(entries) <= maxLinks {
			for _, entry := range entries {
				m.link(filepath.Join(folder, entry.Name()))
			}
		}
	}
	for _, path := range s.DataFiles() {
		if strings.HasPrefix(path, filepath.Dir(s.Roots[0])) {
			m.link(path)
		}
	}
	return m, nil
}

// link falls back on a hard link where Windows refuses a symbolic one.
func (m *Mirror) link(original string) {
	if _, err := os.Lstat(m.Path(original)); err == nil || os.MkdirAll(filepath.Dir(m.Path(original)), 0o777) != nil {
		return
	}
	if os.Symlink(original, m.Path(original)) != nil {
		_ = os.Link(original, m.Path(original))
	}
}

// writeExecutable keeps other goroutines from forking meanwhile: a child that inherits the open
// file makes it "busy" to execute.
func writeExecutable(path string, code []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, code, 0o755)
}

// HandBack copies what a step wrote beside its code to where the step meant it to go.
func (m *Mirror) HandBack() {
	if len(m.set.Code) == 0 {
		return
	}
	home := filepath.Dir(m.set.Roots[0])
	_ = filepath.WalkDir(m.Path(home), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return nil
		}
		original := filepath.Join(home, strings.TrimPrefix(path, m.Path(home)))
		if _, isCode := m.set.Code[original]; !isCode && !IsFile(original) {
			_ = atomicfile.Copy(original, path) // a folder that cannot be written would have refused the step too
		}
		return nil
	})
}

// Path is an original's place in the mirror. Colons go: they mark a drive, or split MATLAB's path.
func (m *Mirror) Path(original string) string {
	return filepath.Join(m.root, strings.ReplaceAll(original, ":", "_"))
}

// Roots are the set's roots: in the mirror where it has them, and otherwise the originals.
func (m *Mirror) Roots() []string {
	var roots []string
	for _, root := range m.set.Roots {
		for _, place := range []string{m.Path(root), root} {
			if _, err := os.Stat(place); err == nil {
				roots = append(roots, place)
				break
			}
		}
	}
	return roots
}

// Unmirror puts the originals' paths into a message.
func (m *Mirror) Unmirror(message string) string {
	if !strings.Contains(message, m.root) {
		return message
	}
	for path := range m.set.Code {
		message = strings.ReplaceAll(message, m.Path(path), path)
	}
	return strings.ReplaceAll(message, m.root, "")
}

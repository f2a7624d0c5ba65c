package source

import (
	"path/filepath"
	"slices"
	"strings"
)

// namedPaths lists what the quoted text in a file could name, alone and joined with its neighbours
// as in fullfile(here, 'data', 'table.csv').
func namedPaths(path, text string) []string {
	var paths []string
	for line := range strings.Lines(text) {
		var parts []string
		for _, quote := range []string{`"`, `'`} {
			// Any piece between two quotes may be text: MATLAB's transpose upsets their pairing.
			pieces := strings.Split(line, quote)
			for _, piece := range pieces[1:max(len(pieces)-1, 1)] {
				if piece != "" && len(piece) < 500 && len(parts) < 12 && !strings.HasPrefix(strings.TrimSpace(piece), ",") && strings.TrimSpace(piece) != "/" {
					parts = append(parts, piece)
				}
			}
		}
		for first, part := range parts {
			if filepath.IsAbs(part) {
				paths = append(paths, filepath.Clean(part))
			}
			for last := first; last < min(first+4, len(parts)); last++ {
				paths = append(paths, filepath.Join(filepath.Dir(path), filepath.Join(parts[first:last+1]...)))
			}
		}
	}
	return paths
}

// namedBy lists what a file of code could name: by quoted text, or in a shell script by any word.
func namedBy(path, text string) []string {
	if marks, known := commentMarks[filepath.Ext(path)]; known {
		return namedPaths(path, withoutComments(text, marks))
	}
	var paths []string
	for _, word := range syntax().fileWord.FindAllString(withoutComments(text, "#"), -1) {
		if paths = append(paths, filepath.Join(filepath.Dir(path), word)); filepath.IsAbs(word) {
			paths = append(paths, filepath.Clean(word))
		} else if _, afterVariable, found := strings.Cut(word, "/"); found {
			paths = append(paths, filepath.Join(filepath.Dir(path), afterVariable))
		}
	}
	return paths
}

var commentMarks = map[string]string{".py": "#", ".jl": "#", ".m": "%#"}

// DataFiles lists the files that the code or its arguments name, among those that exist now. That
// takes in what a library opens from C, where no interpreter sees it.
func (s *Set) DataFiles() []string {
	paths := slices.Clone(s.Data)
	for path, code := range s.Code {
		paths = append(paths, namedBy(path, string(code))...)
	}
	slices.Sort(paths)
	var files []string
	for _, path := range slices.Compact(paths) {
		files = append(files, FilesOf(path)...)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// addNamedScripts takes in the scripts near a file that it names, as to run one in a process of its own.
func (c *collector) addNamedScripts(path, text string) {
	near := filepath.Dir(filepath.Dir(path)) + string(filepath.Separator)
	for _, named := range namedBy(path, text) {
		if strings.HasPrefix(named, near) && IsScript(named) {
			c.addCode(named)
		}
	}
}

func isSystemFile(path string) bool {
	return strings.HasPrefix(path, "/proc/") || strings.HasPrefix(path, "/sys/")
}

// withoutComments drops the lines that hold nothing but a comment.
func withoutComments(text, marks string) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		if content := strings.TrimSpace(line); content != "" && !strings.ContainsAny(content[:1], marks) {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

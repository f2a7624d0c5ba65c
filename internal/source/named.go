package source

import (
	"path/filepath"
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

// addNamedData notes the files that quoted text names. That sees what a library opens from C.
func (c *collector) addNamedData(path, text string) {
	for _, named := range namedPaths(path, text) {
		if isFile(named) && filepath.Ext(named) != filepath.Ext(path) && !isSystemFile(named) {
			c.set.Data = append(c.set.Data, named)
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

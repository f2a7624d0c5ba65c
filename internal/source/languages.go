package source

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// The scanners read code without running it, and take a file in when in doubt: a needless file
// costs a rerun, and a missed one a stale result.

var syntax = sync.OnceValue(func() (s struct{ pythonImport, pythonFrom, word, fileWord, matlabComputed, juliaInclude, juliaUsing *regexp.Regexp }) {
	s.pythonImport = regexp.MustCompile(`(?m)(?:^|[;:])[ \t]*import[ \t]+([^\n;#]+)`)
	s.pythonFrom = regexp.MustCompile(`(?m)(?:^|[;:])[ \t]*from[ \t]+(\.*)([\pL\d_.]*)[ \t]+import[ \t]*(\([^)]*\)|[^\n;#]+)`)
	s.word = regexp.MustCompile(`[A-Za-z]\w*`)
	s.fileWord = regexp.MustCompile(`/?[\pL\d_.+-]+(/[\pL\d_.+-]+)*`)
	s.matlabComputed = regexp.MustCompile(`\b(feval|str2func|eval|evalc|run)\s*\(\s*[^'"@\s]`)
	s.juliaInclude = regexp.MustCompile(`(?m)\binclude\b.*$`)
	s.juliaUsing = regexp.MustCompile(`(?m)^\s*(?:using|import)\s+([^\n:#]+)`)
	return s
})

func scanPython(c *collector, path, text string) {
	text = strings.ReplaceAll(withoutComments(strings.TrimPrefix(text, "\ufeff"), "#"), "\\\n", " ")
	for _, match := range syntax().pythonImport.FindAllStringSubmatch(text, -1) {
		for _, name := range importedNames(match[1]) {
			c.addPythonModule(c.set.Roots, name)
		}
	}
	for _, match := range syntax().pythonFrom.FindAllStringSubmatch(text, -1) {
		roots := c.set.Roots
		if dots := len(match[1]); dots > 0 {
			roots = []string{filepath.Join(filepath.Dir(path), strings.Repeat("../", dots-1))}
		}
		for _, name := range importedNames(match[3]) {
			c.addPythonModule(roots, strings.TrimPrefix(match[2]+"."+name, "."))
		}
	}
}

// importedNames reads "a.b as c, d".
func importedNames(list string) []string {
	var names []string
	for item := range strings.SplitSeq(strings.Trim(list, "()"), ",") {
		if words := strings.Fields(item); len(words) > 0 {
			names = append(names, words[0])
		}
	}
	return names
}

// addPythonModule adds a dotted name's file, and those of the packages that lead to it.
func (c *collector) addPythonModule(roots []string, name string) {
	for _, place := range roots {
		found := false
		for part := range strings.SplitSeq(name, ".") {
			place = filepath.Join(place, part)
			found = c.addCode(filepath.Join(place, "__init__.py")) || c.addCode(place+".py") || found
		}
		if found {
			return
		}
	}
}

func scanMATLAB(c *collector, path, text string) {
	const depth = 4
	text = withoutComments(text, "%#")
	dir := filepath.Dir(path)
	for line := range strings.Lines(text) {
		if strings.Contains(line, "addpath") {
			for _, folder := range append(namedPaths(path, line), dir) {
				c.searchPath = append(c.searchPath, foldersBelow(folder, depth)...)
			}
		}
	}
	own := slices.Concat([]string{filepath.Join(dir, "private"), dir}, c.set.Roots)
	words := syntax().word.FindAllString(text, -1)
	slices.Sort(words)
	words = slices.Compact(words)
	for _, folder := range slices.Concat(own, c.searchPath) {
		c.addMATLABNames(folder, words)
	}
	if syntax().matlabComputed.MatchString(text) { // any function here could be the one that is called
		c.addCodeBelow(dir, ".m", 0)
	}
}

func (c *collector) addMATLABNames(folder string, words []string) {
	for name := range c.listing(folder) {
		extension := filepath.Ext(name)
		if _, used := slices.BinarySearch(words, strings.TrimLeft(strings.TrimSuffix(name, extension), "+@")); !used {
			continue
		}
		switch file := filepath.Join(folder, name); {
		case name[0] == '+':
			c.addMATLABNames(file, words)
		case name[0] == '@':
			c.addCodeBelow(file, ".m", 1)
		case extension == ".m":
			c.addCode(file)
		case extension == ".p" || extension == ".oct" || extension == ".mat" || strings.HasPrefix(extension, ".mex"):
			c.set.Data = append(c.set.Data, file)
		}
	}
}

func scanJulia(c *collector, path, text string) {
	for _, root := range c.set.Roots { // they are on the load path, so packages may come from their environments
		c.set.Data = append(c.set.Data, filepath.Join(root, "Project.toml"), filepath.Join(root, "Manifest.toml"))
	}
	text = withoutComments(text, "#")
	for _, line := range syntax().juliaInclude.FindAllString(text, -1) {
		found := false
		for _, named := range namedPaths(path, strings.ReplaceAll(line, "$(@__DIR__)/", "")) {
			found = c.addCode(named) || found
		}
		if !found && strings.HasPrefix(line, "include(") { // its name is computed
			c.addCodeBelow(filepath.Dir(path), ".jl", 2)
		}
	}
	for _, match := range syntax().juliaUsing.FindAllStringSubmatch(text, -1) {
		for _, name := range importedNames(match[1]) {
			name, _, _ = strings.Cut(name, ".")
			for _, root := range c.set.Roots {
				c.addCode(filepath.Join(root, name+".jl"))
				c.addCode(filepath.Join(root, name, "src", name+".jl"))
			}
		}
	}
}

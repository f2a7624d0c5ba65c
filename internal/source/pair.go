package source

import (
	"path/filepath"
	"slices"
	"strings"
)

// FilesOf lists the files that a path stands for, among those that exist: itself, the other half of
// a format that comes as two files, and the pair that BART names without an extension.
func FilesOf(path string) []string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	files := []string{path}
	switch extension {
	case ".cfl", ".img":
		files = append(files, stem+".hdr")
	case ".hdr":
		files = append(files, stem+".cfl", stem+".img")
	default:
		if IsFile(path + ".cfl") {
			files = append(files, path+".cfl", path+".hdr")
		}
	}
	return slices.DeleteFunc(files, func(file string) bool { return isSystemFile(file) || !IsFile(file) })
}

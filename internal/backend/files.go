package backend

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/watch"
)

// TrackFiles returns a function that lists, in order, the files written below dir since now.
func TrackFiles(dir string) (written func() []string) {
	keep := func(path string) bool { return !IsConfig(path) && !atomicfile.IsTemp(path) }
	folder := watch.Folders{Roots: []string{dir}, Recursive: true, Keep: keep}
	before := folder.List()
	return func() []string {
		now := folder.List()
		maps.DeleteFunc(now, func(path string, stamp watch.Stamp) bool { return before[path] == stamp })
		return slices.SortedFunc(maps.Keys(now), compareNames)
	}
}

// compareNames orders names as people count, with Slice2 before Slice10.
func compareNames(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		lengthA, lengthB := len(a)-len(strings.TrimLeft(a, digits)), len(b)-len(strings.TrimLeft(b, digits))
		if lengthA == 0 || lengthB == 0 {
			lengthA, lengthB = 1, 1
		}
		if order := cmp.Or(lengthA-lengthB, strings.Compare(a[:lengthA], b[:lengthB])); order != 0 {
			return order
		}
		a, b = a[lengthA:], b[lengthB:]
	}
	return len(a) - len(b)
}

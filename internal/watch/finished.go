package watch

import (
	"context"
	"maps"
	"slices"
	"time"
)

// Finished reports each file below dir that keep chooses, once it has stopped changing and whole
// agrees, and again if it is rewritten. Stop reports the rest, and must be called once.
func Finished(dir string, keep, whole func(path string) bool, report func(path string)) (stop func()) {
	folders := Folders{Roots: []string{dir}, Recursive: true, Keep: keep, Poll: 500 * time.Millisecond}
	var previous Listing
	reported := Listing{}
	look := func(now Listing) {
		for _, path := range slices.Sorted(maps.Keys(now)) {
			if stamp := now[path]; previous[path] == stamp && reported[path] != stamp && whole(path) {
				reported[path] = stamp
				report(path)
			}
		}
		previous = now
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		// Setting up and closing a watcher takes longer than a small stage does.
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
			folders.Follow(ctx, look)
		}
	}()
	return func() {
		cancel()
		<-done
		previous = folders.List()
		look(previous)
	}
}

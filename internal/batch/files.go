package batch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/watch"
)

// DefaultGlob matches the usual names of scans.
const DefaultGlob = "*.dat,*.h5,*.mrd"

// DefaultSettle is how long a watched file must stay unchanged before it is taken for complete.
const DefaultSettle = 5 * time.Second

// folders finds files by patterns for their names, in any letter case. It stays out of jobs' folders.
func folders(roots []string, glob string) (watch.Folders, error) {
	var patterns []string
	for pattern := range strings.SplitSeq(strings.ToLower(cmp.Or(glob, DefaultGlob)), ",") {
		if _, err := filepath.Match(pattern, ""); err != nil {
			return watch.Folders{}, fmt.Errorf("%q is not a pattern; write patterns like %s", pattern, DefaultGlob)
		}
		patterns = append(patterns, strings.TrimSpace(pattern))
	}
	return watch.Folders{Roots: roots, Recursive: true,
		Keep: func(path string) bool {
			name := strings.ToLower(filepath.Base(path))
			return name[0] != '.' && slices.ContainsFunc(patterns, func(pattern string) bool {
				fits, _ := filepath.Match(pattern, name)
				return fits
			})
		},
		Skip: func(dir string) bool {
			return exists(filepath.Join(dir, history.RecordName)) || exists(filepath.Join(dir, headerName))
		}}, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// IsFolder tells the paths that are searched from those that are queued as they are.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Add queues files, and what the glob finds below folders, and returns how many it queued. A path
// that the queue has is queued again only if the file has changed.
func (q *Queue) Add(paths []string, glob string) (int, error) {
	var ordered []string
	for _, path := range paths {
		if !IsFolder(path) {
			ordered = append(ordered, path)
			continue
		}
		search, err := folders([]string{path}, glob)
		if err != nil {
			return 0, err
		}
		ordered = append(ordered, slices.Sorted(maps.Keys(search.List()))...)
	}
	return q.add(ordered)
}

func stampOf(path string) watch.Stamp {
	if info, err := os.Stat(path); err == nil {
		return watch.StampOf(info)
	}
	return watch.Stamp{}
}

func (q *Queue) add(paths []string) (int, error) {
	stamps, touched := map[string]watch.Stamp{}, map[string]bool{}
	for _, path := range paths {
		stamps[path] = stampOf(path)
		touched[path] = q.onlyTouched(path, stamps[path])
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	var written []*entry
	queued := 0
	for _, path := range paths {
		e, known := q.byPath[path]
		switch {
		case !known || e.Removed:
			q.lastID++
			e = &entry{Item: Item{ID: q.lastID, Path: path, Status: Queued}, Order: q.nextOrder()}
			q.entries, q.byPath[path] = append(q.entries, e), e
			queued++
		case e.Stamp == stamps[path] || e.Status.underWay():
			continue
		case !touched[path]:
			e.requeue()
			e.Job = job.Place{}
			queued++
		}
		e.Stamp, written = stamps[path], append(written, e)
	}
	return queued, q.write(written...)
}

// onlyTouched reports whether an item's file has a new stamp, and the content that its job read.
func (q *Queue) onlyTouched(path string, now watch.Stamp) bool {
	q.mu.Lock()
	var before entry
	if e := q.byPath[path]; e != nil {
		before = *e
	}
	q.mu.Unlock()
	if before.Job.ID == "" || before.Stamp == now || before.Stamp.Size != now.Size {
		return false
	}
	digest, err := q.host.Digest(path)
	return err == nil && digest == before.Record().InputDigests[path]
}

// restamp looks again at the files of items that were cut off, so that a touch does not cost them their jobs.
func (q *Queue) restamp() error {
	var paths []string
	for _, item := range q.View(0, -1).Items {
		if item.Job.ID != "" && (item.Status == Queued || item.Status == Cancelled) {
			paths = append(paths, item.Path)
		}
	}
	_, err := q.add(paths)
	return err
}

// watchFolders queues each file once it has stopped changing, until ctx ends. It goes by our own
// clock, since a file server's may differ.
func (q *Queue) watchFolders(ctx context.Context, search watch.Folders, settle time.Duration) {
	type sighting struct {
		stamp watch.Stamp
		since time.Time
	}
	seen := map[string]sighting{}
	search.Poll = min(max(settle/4, 50*time.Millisecond), 2*time.Second)
	search.Follow(ctx, func(files watch.Listing) {
		maps.DeleteFunc(seen, func(path string, s sighting) bool { return files[path] != s.stamp })
		var settled []string
		for path, stamp := range files {
			if s, known := seen[path]; !known {
				seen[path] = sighting{stamp, time.Now()}
			} else if stamp.Size > 0 && time.Since(s.since) >= settle && !q.knows(path, stamp) {
				settled = append(settled, path)
			}
		}
		slices.Sort(settled)
		if _, err := q.add(settled); err != nil {
			q.stop(err)
		}
	})
}

func (q *Queue) knows(path string, stamp watch.Stamp) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	e := q.byPath[path]
	return e != nil && e.Stamp == stamp
}

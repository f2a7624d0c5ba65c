package batch

import (
	"maps"
	"path/filepath"
	"slices"

	"forge-studio/internal/cache"
	"forge-studio/internal/history"
)

// isWhole reports whether a job is completed and still has its results.
func isWhole(record history.Record) bool {
	return record.State == history.Completed && !slices.ContainsFunc(record.OutputPaths, func(path string) bool { return !exists(path) })
}

// readOtherFiles reports whether a job's input, its calibration file or a file that a parameter names
// now holds something else. It reads only those that were written or touched since the job began.
func (q *Queue) readOtherFiles(record history.Record) bool {
	differs := func(path string, known func(digest string) bool) bool {
		if stamp, err := cache.StampOf(path); err != nil || stamp.ChangedNs < record.CreatedAt.UnixNano()-clockSlackNs {
			return false
		}
		digest, err := q.host.Digest(path)
		return err == nil && !known(digest)
	}
	for path, read := range record.InputDigests {
		if differs(path, func(digest string) bool { return digest == read }) {
			return true
		}
	}
	for _, stage := range record.Stages {
		parts := slices.Collect(maps.Values(stage.Parts))
		for _, value := range stage.Params {
			path, _ := value.(string)
			if len(parts) > 0 && filepath.IsAbs(path) && differs(path, func(digest string) bool { return slices.Contains(parts, cache.FilePart(digest)) }) {
				return true
			}
		}
	}
	return false
}

// clockSlackNs allows for a file server's clock, and for the tick of a disk's.
const clockSlackNs = 60e9

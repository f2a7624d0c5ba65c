package job

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/cache"
	"forge-studio/internal/history"
)

const switchedOff = "switched off"

// cacheOff says why the cache is not in use, or nothing if it is.
func (j *Job) cacheOff() string {
	switch {
	case j.spec.Options.NoCache:
		return "the cache is off for this run"
	case j.env.CacheLimit == 0:
		return "the cache is off in the settings"
	}
	return ""
}

func (j *Job) lineage(st *stage) cache.Lineage {
	lineage := cache.Lineage{Workflow: j.spec.Snapshot.Workflow.ID, Stage: st.Name, Index: st.index, Input: filepath.Base(j.spec.Input.Path)}
	if info, err := os.Stat(j.spec.Input.Path); err == nil {
		lineage.InputSize = info.Size()
	}
	return lineage
}

// lookUp returns the stage's entry, or the reason that it has to run. It waits for the key only
// where there could be an entry.
func (j *Job) lookUp(ctx context.Context, st *stage, key *pendingKey) (*cache.Manifest, string, error) {
	if reason := j.certainMiss(st); reason != "" {
		return nil, reason, nil
	}
	parts, err := key.wait(ctx)
	if err != nil {
		return nil, "", err
	}
	hit, reason := j.find(st, parts)
	return hit, reason, nil
}

func (j *Job) certainMiss(st *stage) string {
	if j.cacheOff() == "" && j.env.Cache.Unseen(j.lineage(st)) {
		return cache.FirstRun
	}
	return j.cacheOff()
}

func (j *Job) find(st *stage, parts cache.Parts) (*cache.Manifest, string) {
	if !st.Interactive() {
		return j.findEntry(st, parts)
	}
	// A reviewed result serves any run, and an automatic one only a run that asks for no review.
	hit, reason := j.findEntry(st, withApproval(parts, true))
	if hit == nil && j.approvesItself(st) {
		return j.findEntry(st, withApproval(parts, false))
	}
	return hit, reason
}

// noteInputs copies the digests of the job's own inputs from a stage's parts into the record.
func (j *Job) noteInputs(parts cache.Parts) {
	j.mu.Lock()
	defer j.mu.Unlock()
	input, calibration := j.spec.Input.Path, j.spec.Options.CalibrationPath
	for path, part := range map[string]string{input: inputPart(input), calibration: calibrationPart(calibration)} {
		if _, noted := j.record.InputDigests[path]; !noted && path != "" {
			j.record.InputDigests[path] = strings.TrimPrefix(parts[part], cache.FilePart(""))
		}
	}
}

// Forecast is what a stage would do if the job started now.
type Forecast struct {
	Name   string `json:"name"`
	Cached bool   `json:"cached"`
	// Reason says why the stage would not come from the cache.
	Reason string `json:"reason"`
	Runs   bool   `json:"runs"`
}

// Forecast follows a prepared job through the cache, without restoring anything.
func (j *Job) Forecast(ctx context.Context) ([]Forecast, error) {
	foreseen := map[string]cache.Digest{} // by the paths that restored files would have
	digestOf := func(path string) (cache.Digest, error) {
		if digest, ok := foreseen[path]; ok {
			return digest, nil
		}
		return j.env.Cache.Digests.Of(path)
	}
	var all []Forecast
	current, blocked := flow{inputs: []string{j.spec.Input.Path}}, false
	for i := range j.stages {
		st := &j.stages[i]
		forecast := Forecast{Name: st.Name, Runs: true, Reason: j.certainMiss(st)}
		switch {
		case !st.Runs():
			forecast.Runs, forecast.Reason = false, switchedOff
		case forecast.Reason != "":
		case len(st.missing) > 0:
			forecast.Reason = "something that it needs is missing"
		case blocked:
			forecast.Reason = "an earlier stage runs"
		default:
			parts, err := j.keyOf(st, current).begin(digestOf).wait(ctx)
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			var hit *cache.Manifest
			if err != nil {
				forecast.Reason = err.Error()
			} else if hit, forecast.Reason = j.find(st, parts); hit != nil {
				dir := j.pendingStage(st, "<job>").Dir
				for name, digest := range hit.Files {
					foreseen[filepath.Join(dir, name)] = digest
				}
				forecast.Cached, forecast.Runs = true, false
				current = current.after(st, history.Stage{Parts: hit.Parts, Digests: hit.Files, OutputPaths: outputPaths(hit.Outputs, current.inputs, dir)})
			}
		}
		blocked = blocked || forecast.Runs
		all = append(all, forecast)
	}
	return all, nil
}

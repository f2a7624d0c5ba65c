package job

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// The anchors by which an observed file is found again.
const inputAnchor = "input"

func moduleAnchor(step backend.Step) string { return "module of " + step.ID }

// observer works out which files beyond its key a stage depends on: those that its code names, and
// those that its interpreter saw it read. It leaves out what the stage itself writes, such as a log.
type observer struct {
	*Job
	stage *stage
	// before holds the named files as they were when the stage began.
	before map[string]fileState
}

type fileState struct {
	size   int64
	digest cache.Digest
}

func (j *Job) observe(st *stage) *observer {
	o := &observer{Job: j, stage: st, before: map[string]fileState{}}
	for _, step := range st.steps {
		for _, path := range j.namedFiles(step) {
			o.before[path] = o.stateOf(path)
		}
	}
	return o
}

// namedFiles leaves out what the key has by content, so that moving such a file stays a hit.
func (j *Job) namedFiles(step backend.Step) []string {
	if step.Source == nil {
		return nil
	}
	return slices.DeleteFunc(step.Source.DataFiles(), func(path string) bool { return j.inKey(step, path) })
}

func (j *Job) inKey(step backend.Step, path string) bool {
	for _, value := range step.Values {
		if text, ok := value.(string); ok && filepath.IsAbs(text) && slices.Contains(source.FilesOf(text), path) {
			return true
		}
	}
	return path == j.spec.Input.Path || path == j.spec.Options.CalibrationPath
}

func (o *observer) stateOf(path string) fileState {
	stamp, _ := cache.StampOf(path)
	digest, _ := o.env.Cache.Digests.Of(path)
	return fileState{stamp.Size, digest}
}

// finish fills in the manifest, and names a file that somebody changed while the stage ran.
func (o *observer) finish(result backend.Result, m *cache.Manifest) (unstable string, err error) {
	seen := result.Packages
	for _, step := range o.stage.steps {
		for _, path := range o.namedFiles(step) {
			before, existed := o.before[path]
			switch now := o.stateOf(path); {
			case !existed:
				made := o.anchored(step, path)[0]
				made.Made = &now.size
				seen = append(seen, made)
			case slices.Contains(result.Written, path), now.size > before.size && o.env.Cache.Digests.StartsWith(path, before.size, before.digest):
				m.Written = append(m.Written, step.Source.Name(path))
			case now != before:
				unstable = path
			default:
				seen = append(seen, o.anchored(step, path)...)
			}
		}
		for _, read := range result.Read[step.ID] {
			if _, inJob := below(o.record.JobDir, read.Path); !inJob && !o.inKey(step, read.Path) {
				for _, item := range o.anchored(step, read.Path) {
					item.Listed = read.Listed
					seen = append(seen, item)
				}
				if read.Changed {
					unstable = read.Path
				}
			}
		}
	}
	for path := range o.before {
		if !source.IsFile(path) && !slices.Contains(result.Written, path) {
			unstable = path
		}
	}
	for _, item := range seen {
		if item.State, err = o.env.Cache.Digests.State(item.Path, item); err != nil && !errors.Is(err, os.ErrPermission) {
			return "", err
		}
		if !slices.Contains(m.Observed, item) {
			m.Observed = append(m.Observed, item)
		}
	}
	return unstable, nil
}

// anchored ties a file to the module's folder or to the input's, so that a hit checks the file that
// lies beside this job's module or input. Nobody saw how its path was worked out, so a file that lies
// likewise from another job's input counts as well.
func (o *observer) anchored(step backend.Step, path string) []cache.Observation {
	root, inputDir := step.Source.Roots[0], filepath.Dir(o.spec.Input.Path)
	seen := cache.Observation{Label: step.Source.Name(path), Path: path}
	byInput, byModule := seen, seen
	byInput.Anchor, byModule.Anchor = inputAnchor, moduleAnchor(step)
	var isBesideInput, isBesideModule bool
	byInput.Relative, isBesideInput = below(inputDir, path)
	byModule.Relative, isBesideModule = below(root, path)
	inputBase, _ := workflow.SplitName(o.spec.Input.Path)
	all := []cache.Observation{byModule}
	switch {
	case isBesideInput && (!isBesideModule || strings.HasPrefix(byInput.Relative, inputBase)):
		return []cache.Observation{byInput}
	case !isBesideModule: // the path may have been worked out from the module's own
		all = []cache.Observation{seen, {Label: "the module's folder", Path: root, Anchor: moduleAnchor(step)}}
	}
	if byInput.Relative == "" { // on another drive
		return all
	}
	byInput.IfPresent = !isBesideInput || len(inputDir) <= len(root)
	return append(all, byInput)
}

func below(dir, path string) (relative string, ok bool) {
	relative, err := filepath.Rel(dir, path)
	return relative, err == nil && filepath.IsLocal(relative)
}

// findEntry is Cache.Find, which also misses if the code names a file that was not there last time.
func (j *Job) findEntry(st *stage, parts cache.Parts) (*cache.Manifest, string) {
	anchors := cache.Anchors{inputAnchor: filepath.Dir(j.spec.Input.Path)}
	for _, step := range st.steps {
		if step.Source != nil {
			anchors[moduleAnchor(step)] = step.Source.Roots[0]
		}
	}
	hit, reason := j.env.Cache.Find(parts, j.lineage(st), anchors)
	if hit == nil {
		return nil, reason
	}
	for _, step := range st.steps {
		for _, path := range j.namedFiles(step) {
			name := step.Source.Name(path)
			if !slices.Contains(hit.Written, name) && !slices.ContainsFunc(hit.Observed, func(seen cache.Observation) bool { return seen.Label == name }) {
				return nil, name + " is new"
			}
		}
	}
	return hit, ""
}

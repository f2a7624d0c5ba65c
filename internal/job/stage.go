package job

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/watch"
	"forge-studio/internal/workflow"
)

func (j *Job) runStage(ctx context.Context, st *stage, in flow) error {
	if !st.Runs() {
		return j.change(st.index, false, func(s *history.Stage) { s.Status, s.Reason = history.StageSkipped, switchedOff })
	}
	err := context.Cause(ctx)
	if err == nil {
		began := time.Now()
		_ = j.change(st.index, false, func(s *history.Stage) { s.StartedAt = &began })
		err = j.produce(ctx, st, in)
	}
	if err != nil {
		return j.failStage(ctx, st, err)
	}
	return nil
}

// produce fills the stage's folder, from the cache or by running its steps.
func (j *Job) produce(ctx context.Context, st *stage, in flow) (err error) {
	defer func() {
		if bug := recover(); bug != nil {
			err = &backend.Crash{Message: fmt.Sprintf("FORGE Studio has a bug (%v); the log file has the details", bug), Trace: string(debug.Stack())}
		}
	}()
	dir := j.stageRecord(st.index).Dir
	if err := emptyFolder(dir); err != nil {
		return err
	}
	key := j.keyOf(st, in).begin(j.env.Cache.Digests.Of)
	hit, reason, err := j.lookUp(ctx, st, key)
	if err != nil {
		return err
	}
	if hit != nil {
		restoreErr := j.env.Cache.Restore(hit, dir)
		if restoreErr == nil {
			j.noteInputs(hit.Parts)
			j.reportImages(dir)()
			return j.complete(st, history.StageCached, *hit, in)
		}
		if reason, err = restoreErr.Error(), emptyFolder(dir); err != nil {
			return err
		}
	}
	if err := j.change(st.index, true, func(s *history.Stage) { s.Status, s.Reason = history.StageRunning, reason }); err != nil {
		return err
	}
	return j.compute(ctx, st, in, key)
}

func (j *Job) compute(ctx context.Context, st *stage, in flow, key *pendingKey) error {
	dir := j.stageRecord(st.index).Dir
	observer, strays := j.observe(st), trackStrays(dir)
	result, err := j.execute(ctx, st, in.inputs, dir)
	if err != nil {
		return err
	}
	m, stray := cache.Manifest{Lineage: j.lineage(st)}, strays(result.Outputs)
	if m.Outputs, err = adoptOutputs(result.Outputs, in.inputs, dir); err != nil {
		return err
	}
	unstable, err := observer.finish(result, &m)
	if err != nil {
		return err
	}
	if m.Parts, err = key.wait(ctx); err != nil {
		return err
	}
	j.noteInputs(m.Parts)
	if changed := key.changed(m.Parts); changed != "" {
		unstable = changed
	}
	if st.Interactive() {
		if m.Outcome, err = j.holdAtGate(ctx, st, m.Outputs, in.inputs); err != nil {
			return err
		}
		if m.Outcome == outcomeSkipped {
			return j.skipAtGate(st)
		}
		m.Parts = withApproval(m.Parts, m.Outcome != outcomeAutomatic)
	}
	irregular, err := j.takeStock(&m, dir)
	switch {
	case err != nil:
		return err
	case unstable != "":
		j.logf(event.Warn, "%s changed while the stage ran, so its result is not cached", unstable)
		m.Parts["unrepeatable"] = rand.Text() // nor can a later stage be found by this one's key
	case stray != "":
		j.logf(event.Info, "the result is not cached, because the stage wrote %s, outside its own folder", stray)
		m.Parts["unrepeatable"] = rand.Text()
	case irregular != "":
		j.logf(event.Info, "the result is not cached, because %s is not an ordinary file", irregular)
		m.Parts["unrepeatable"] = rand.Text()
	case j.cacheOff() == "":
		if err := j.env.Cache.Store(m, dir, j.env.CacheLimit); err != nil {
			j.logf(event.Warn, "the result is not cached: %v", err)
		}
	}
	return j.complete(st, history.StageComplete, m, in)
}

// execute runs the stage's steps within its time limit.
func (j *Job) execute(ctx context.Context, st *stage, inputs []string, dir string) (backend.Result, error) {
	for _, later := range j.stages[st.index:] {
		if len(later.steps) > 0 {
			j.env.Backends[later.Backend].Warm(j.emit)
		}
	}
	if len(st.steps) == 0 {
		return backend.Result{Outputs: inputs}, nil
	}
	ctx, stopTimer := j.limitTime(ctx, st)
	defer stopTimer()
	defer j.reportImages(dir)()
	return j.env.Backends[st.Backend].Run(ctx, backend.Call{JobID: j.record.JobID, StageIndex: st.index, Steps: st.steps, Inputs: inputs,
		Dir: dir, Input: j.spec.Input, Calibration: j.spec.Options.CalibrationPath, Events: j.emit})
}

func isImage(path string) bool { return workflow.FormatOf(path) == "nifti" && !atomicfile.IsTemp(path) }

func (j *Job) reportImages(dir string) (stop func()) {
	return watch.Finished(dir, isImage, j.env.Images.Complete, func(path string) {
		j.emit(event.Event{Kind: event.KindFile, File: &event.File{Path: path}})
	})
}

// complete records a finished stage. A cached one is not worth a write of its own.
func (j *Job) complete(st *stage, status history.Status, m cache.Manifest, in flow) error {
	before := j.stageRecord(st.index)
	outputs := outputPaths(m.Outputs, in.inputs, before.Dir)
	published, err := publish(before.Display, outputs, j.record.JobDir)
	if err != nil {
		return err
	}
	var observed []string
	for _, seen := range m.Observed {
		observed = append(observed, seen.Label)
	}
	slices.Sort(observed)
	return j.change(st.index, status != history.StageCached, func(s *history.Stage) {
		s.Status, s.Deadline, s.Seconds = status, nil, time.Since(*s.StartedAt).Seconds()
		s.Key, s.Parts, s.Digests, s.Observed = m.Parts.Key(), m.Parts, m.Files, slices.Compact(observed)
		s.OutputPaths, s.Published = outputs, published
		if status == history.StageCached && st.Interactive() {
			s.Gate = &history.Gate{Outcome: m.Outcome}
		}
	})
}

func emptyFolder(dir string) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	return os.Mkdir(dir, 0o777)
}

package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"syscall"
	"time"

	"forge-studio/internal/backend"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
)

// flow is what one stage hands to the next.
type flow struct {
	inputs []string
	// chain stands for all stages so far in the next one's key.
	chain string
	// results are the job's outputs if no other stage follows.
	results []string
}

func (f flow) after(st *stage, done history.Stage) flow {
	if done.Status == history.StageSkipped {
		return f
	}
	next := flow{inputs: slices.Clone(done.OutputPaths), chain: chainOf(done.Parts, done.Digests), results: done.OutputPaths}
	if done.Published != nil {
		next.results = done.Published
	}
	for _, input := range f.inputs {
		if st.PassthroughInputs && !slices.Contains(done.OutputPaths, input) {
			next.inputs = append(next.inputs, input)
		}
	}
	return next
}

func (j *Job) run(ctx context.Context, first int) {
	began := time.Now()
	j.env.Log.Info().Str("job", j.record.JobID).Str("workflow", j.record.WorkflowID).Int("from_stage", first).Msg("job started")
	j.emit(event.Event{Kind: event.KindState, State: &event.State{Job: string(history.Running)}})
	current := flow{inputs: []string{j.spec.Input.Path}, results: []string{}}
	var err error
	for i := 0; i < len(j.stages) && err == nil; i++ {
		if i >= first {
			err = j.runStage(ctx, &j.stages[i], current)
		}
		current = current.after(&j.stages[i], j.stageRecord(i))
	}
	j.closeBackends()
	j.finish(current.results, err, time.Since(began))
}

func (j *Job) closeBackends() {
	for _, b := range j.env.Backends {
		b.Close()
	}
}

func (j *Job) stageRecord(index int) history.Stage {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.record.Stages[index]
}

// failStage records why a stage did not finish, and returns the job's error.
func (j *Job) failStage(ctx context.Context, st *stage, err error) error {
	status, message := history.StageFailed, ""
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		err = fmt.Errorf("%w; make room on the disk, then resume the job", err)
	}
	if crash, ok := errors.AsType[*backend.Crash](err); ok && crash.Trace != "" {
		j.env.Log.Error().Str("job", j.record.JobID).Str("trace", crash.Trace).Msg(crash.Message)
	}
	if errors.Is(err, errTimedOut) {
		status = history.StageTimedOut
	}
	if ctx.Err() != nil {
		status, err = history.StagePending, ErrCancelled
	} else {
		message, err = err.Error(), fmt.Errorf("stage %q: %w", st.Name, err)
		event.Sink(func(e event.Event) {
			e.Log.Failure = true
			j.emit(e)
		}).Log(event.Error, err.Error())
	}
	_ = j.change(st.index, false, func(s *history.Stage) {
		s.Status, s.Error, s.Deadline = status, message, nil
		if s.StartedAt != nil {
			s.Seconds = time.Since(*s.StartedAt).Seconds()
		}
	})
	return err
}

func (j *Job) finish(results []string, err error, took time.Duration) {
	j.mu.Lock()
	j.current = event.NoStage
	j.record.Seconds += took.Seconds()
	if err == nil {
		j.record.State, j.record.OutputPaths = history.Completed, results
		if err = j.record.Save(); err == nil {
			j.dropIntermediates()
		}
	}
	if err != nil {
		j.record.State, j.record.Error, j.record.OutputPaths, j.failure = history.Failed, err.Error(), []string{}, err
		if errors.Is(err, ErrCancelled) {
			j.record.State = history.Cancelled
		}
		_ = j.record.Save() // on a full disk the job shows as interrupted, and can be resumed all the same
	}
	summary := j.record.Summary()
	j.mu.Unlock()
	// An index that cannot be written loses nothing: a job that it lists as running is read from its folder.
	indexErr := j.env.Index.Put(summary)
	j.env.Log.Info().Str("job", summary.JobID).Str("state", string(summary.State)).AnErr("index", indexErr).Msg("job ended")
	last := event.Event{Kind: event.KindState, JobID: summary.JobID, Stage: event.NoStage, Time: time.Now(), State: &event.State{Job: string(summary.State)}}
	j.journal.write(last)
	j.journal.close()
	j.release()
	j.cancel(nil)
	j.env.Events(last)
	close(j.done)
}

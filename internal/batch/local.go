package batch

import (
	"context"
	"errors"
	"slices"
	"sync"

	"forge-studio/internal/history"
	"forge-studio/internal/job"
)

// runHere starts items as slots come free, until none is left or ctx ends.
func (q *Queue) runHere(ctx context.Context) {
	var items sync.WaitGroup
	defer items.Wait()
	reported := true
	for ctx.Err() == nil {
		q.mu.Lock()
		next := slices.IndexFunc(q.entries, func(e *entry) bool { return e.Status == Queued })
		if next >= 0 && !q.paused && q.run.computing+q.run.returning < q.slots() {
			e := q.entries[next]
			q.place(e)
			if e.Status = Running; q.record(e) {
				q.run.computing++
				task := Task{Path: e.Path, Place: e.Job, Config: q.header.Config, Snapshots: q.snapshots}
				items.Go(func() { q.runItem(ctx, e, task) })
			} else {
				e.Status = Queued
			}
			q.mu.Unlock()
			reported = false
			continue
		}
		idle, wake := next < 0 && !q.has(with(Running, Gated)), q.wake
		q.mu.Unlock()
		if idle && !q.keepWatching(&reported) {
			return
		}
		select {
		case <-wake:
		case <-ctx.Done():
		}
	}
}

func (q *Queue) slots() int { return max(q.header.Config.Jobs, 1) }

// keepWatching reports whether an idle queue waits for new files, and keeps its summary up to date if so.
func (q *Queue) keepWatching(reported *bool) bool {
	watching := len(q.header.Config.Watch) > 0
	if watching && !*reported {
		*reported = q.writeReport() == nil
	}
	return watching
}

func (q *Queue) runItem(ctx context.Context, e *entry, task Task) {
	holdsSlot := true
	task.StepAside = func() func(context.Context) error {
		q.mu.Lock()
		defer q.mu.Unlock()
		e.Status, holdsSlot = Gated, false
		q.run.computing--
		q.record(e)
		return func(ctx context.Context) error { return q.comeBack(ctx, e, &holdsSlot) }
	}
	err := runTask(ctx, task, func(ctx context.Context, task Task) (*job.Job, error) {
		started, err := q.host.Start(ctx, task)
		if err == nil {
			q.mu.Lock()
			defer q.mu.Unlock()
			q.run.jobs[task.Place.ID] = started
			q.changed()
		}
		return started, err
	})
	q.mu.Lock()
	defer q.mu.Unlock()
	if delete(q.run.jobs, task.Place.ID); holdsSlot {
		q.run.computing--
	}
	switch {
	case err == nil:
		e.Status = Done
	case ctx.Err() != nil || errors.Is(err, job.ErrCancelled):
		e.Status = Cancelled
	default:
		e.Status, e.Error = Failed, err.Error()
	}
	q.record(e)
}

// runTask brings a task's job to its end, unless an earlier run has.
func runTask(ctx context.Context, task Task, start func(context.Context, Task) (*job.Job, error)) error {
	if record, err := history.Load(task.Place.Dir); err == nil && record.State == history.Completed {
		return nil
	}
	started, err := start(ctx, task)
	if err == nil {
		_, err = started.Wait()
	}
	return err
}

// comeBack waits for a slot after a gate, ahead of the items that have not started.
func (q *Queue) comeBack(ctx context.Context, e *entry, holdsSlot *bool) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	e.Status = Running
	q.record(e)
	q.run.returning++
	defer func() { q.run.returning-- }()
	for q.run.computing >= q.slots() {
		wake := q.wake
		q.mu.Unlock()
		select {
		case <-wake:
		case <-ctx.Done():
		}
		if q.mu.Lock(); ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	q.run.computing++
	*holdsSlot = true
	return nil
}

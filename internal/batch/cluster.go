package batch

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"forge-studio/internal/batch/slurm"
	"forge-studio/internal/history"
)

const (
	// Slurm is asked often at first, and ever more seldom while nothing happens.
	firstPoll, lastPoll = 500 * time.Millisecond, 15 * time.Second
	// sharedDiskLag is how long a node's files may take to show on this machine.
	sharedDiskLag = 90 * time.Second
)

// follower is the state of runOnCluster.
type follower struct {
	*Queue
	maxTasks  int
	lastArray string // the id that the next array waits for
	// ours are the arrays that this run submitted, and withdrawn those whose waiting tasks it took back.
	ours, withdrawn map[string]bool
	overdue         map[slurm.Task]time.Time
}

// runOnCluster submits the queued items and follows their tasks, until none is left or ctx ends.
func (q *Queue) runOnCluster(ctx context.Context) {
	f := &follower{Queue: q, ours: map[string]bool{}, withdrawn: map[string]bool{}, overdue: map[slurm.Task]time.Time{}}
	reported := true
	for pause := firstPoll; ctx.Err() == nil; {
		moved, err := f.follow(ctx)
		if err == nil {
			err = f.submitQueued(ctx)
		}
		q.mu.Lock()
		idle, outstanding, wake := !q.has(with(Queued, Submitted, Running)), q.has(onCluster), q.wake
		if q.fault = ""; err != nil && outstanding { // it may pass, as when the cluster's queue is full
			q.fault = err.Error()
			q.host.Changed()
		} else if err != nil {
			q.run.cancel(err)
		}
		q.mu.Unlock()
		if reported = reported && !moved; idle && !q.keepWatching(&reported) {
			return
		}
		if pause = min(pause*3/2, lastPoll); moved {
			pause = firstPoll
		}
		select {
		case <-time.After(pause):
		case <-wake:
			pause = firstPoll
		case <-ctx.Done():
		}
	}
	if errors.Is(context.Cause(ctx), errCancelled) {
		f.cancelAll(context.WithoutCancel(ctx))
	}
}

// outstanding returns copies of the entries that are with Slurm, and the names of their arrays.
func (f *follower) outstanding() (entries []entry, arrays []string, paused bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, e := range f.all(onCluster) {
		if entries = append(entries, *e); !slices.Contains(arrays, e.Task.Array) {
			arrays = append(arrays, e.Task.Array)
		}
	}
	return entries, arrays, f.paused
}

// follow brings the items up to date with Slurm, and reports whether any has moved on.
func (f *follower) follow(ctx context.Context) (moved bool, err error) {
	entries, arrays, paused := f.outstanding()
	if len(entries) == 0 {
		f.lastArray = ""
		return false, nil
	}
	for _, array := range arrays {
		if paused && !f.withdrawn[array] {
			f.withdrawn[array] = slurm.Cancel(ctx, array, true) == nil
		}
	}
	states, err := slurm.States(ctx, arrays)
	if err != nil {
		return false, err
	}
	var changed []entry
	for _, e := range entries {
		if now := f.judge(e, states[*e.Task]); now.Status != e.Status {
			changed = append(changed, now)
		}
	}
	f.replace(changed)
	return len(changed) > 0, nil
}

func (f *follower) replace(changed []entry) {
	f.mu.Lock()
	defer f.mu.Unlock()
	var written []*entry
	for _, now := range changed {
		e := f.byPath[now.Path]
		*e, written = now, append(written, e)
	}
	f.record(written...)
}

// judge goes by Slurm while a task lives, and afterwards by what it left on the disk.
func (f *follower) judge(e entry, state slurm.State) entry {
	task := *e.Task
	if !state.Ended() {
		if e.Status = Running; state.Waiting() {
			e.Status = Submitted
		}
		return e
	}
	record, loadErr := history.Load(e.Job.Dir)
	if loadErr == nil {
		_ = f.host.Adopt(record.Summary()) // the task has entered it too, where the home is shared
	}
	failure, _ := os.ReadFile(failurePath(f.dir, task))
	began := exists(slurm.LogPath(arrayDir(f.dir, task.Array), task.Index))
	switch {
	case record.State == history.Completed:
		e.Status = Done
	case len(failure) > 0:
		e.Status, e.Error = Failed, string(failure)
	case !began && (f.withdrawn[task.Array] || state == "" && !f.ours[task.Array]): // paused, or never submitted
		e.Status = Queued
	case state == "COMPLETED" && !f.isOverdue(task):
		return e
	default:
		e.Status, e.Error = Failed, f.explainEnd(task, state)
	}
	e.Task = nil
	return e
}

func (f *follower) isOverdue(task slurm.Task) bool {
	if _, noted := f.overdue[task]; !noted {
		f.overdue[task] = time.Now().Add(sharedDiskLag)
	}
	return time.Now().After(f.overdue[task])
}

func (f *follower) explainEnd(task slurm.Task, state slurm.State) string {
	advice := map[slurm.State]string{
		"TIMEOUT":       "raise the setting slurm.time",
		"OUT_OF_MEMORY": "raise the setting slurm.memory",
		"COMPLETED":     "its result did not show here; the output folder must be on a disk that the nodes share",
		"FAILED":        "it was killed, or the nodes cannot run the binary (the setting slurm.executable) or reach the output folder",
	}[state]
	if state == "" {
		state = "it is no longer listed"
	}
	message := strings.TrimSuffix(fmt.Sprintf("Slurm ended the task (%s); %s", state, advice), "; ")
	if log := slurm.LogPath(arrayDir(f.dir, task.Array), task.Index); exists(log) {
		message += ". Its log is " + log
	}
	return message
}

// submitQueued makes arrays of the queued items, none larger than the cluster allows.
func (f *follower) submitQueued(ctx context.Context) (err error) {
	for {
		f.mu.Lock()
		waiting := !f.paused && f.has(with(Queued))
		f.mu.Unlock()
		if !waiting {
			return nil
		}
		if f.maxTasks == 0 {
			if f.maxTasks, err = slurm.MaxTasks(ctx); err != nil {
				return err
			}
		}
		if err := f.submit(ctx, "forge-"+strings.ToLower(rand.Text()[:10])); err != nil {
			return err
		}
	}
}

func (f *follower) submit(ctx context.Context, name string) error {
	f.mu.Lock()
	chosen := f.all(with(Queued))
	chosen = chosen[:min(len(chosen), f.maxTasks)]
	var items []Item
	for i, e := range chosen {
		f.place(e)
		e.Status, e.Task, items = Submitted, &slurm.Task{Array: name, Index: i}, append(items, e.Item)
	}
	err := f.write(chosen...)
	f.mu.Unlock()
	if err == nil {
		err = writeArray(f.dir, name, items)
	}
	if err == nil && len(items) > 0 {
		resources, command := f.host.Cluster()
		array := slurm.Array{Name: name, Tasks: len(items), Command: append(command, f.dir, name), Dir: arrayDir(f.dir, name), Resources: resources}
		if resources.MaxParallel > 0 { // the limit holds within one array
			array.After = f.lastArray
		}
		var id string
		if id, err = slurm.Submit(context.WithoutCancel(ctx), array); err == nil {
			f.lastArray, f.ours[name] = id, true
		}
	}
	if err != nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		for _, e := range chosen {
			e.Status, e.Task = Queued, nil
		}
		_ = os.RemoveAll(arrayDir(f.dir, name)) // so that it runs nothing, should Slurm have taken it after all
		f.record(chosen...)
	}
	return err
}

// cancelAll ends the tasks, and waits for them so that their jobs are free to be resumed.
func (f *follower) cancelAll(ctx context.Context) {
	entries, arrays, _ := f.outstanding()
	for _, array := range arrays {
		if slurm.Cancel(ctx, array, false) != nil {
			return // they stay on record as submitted, and are picked up again
		}
	}
	for deadline := time.Now().Add(time.Minute); len(entries) > 0 && time.Now().Before(deadline); entries, _, _ = f.outstanding() {
		states, err := slurm.States(ctx, arrays)
		if err != nil {
			return
		}
		var ended []entry
		for _, e := range entries {
			if state := states[*e.Task]; state.Ended() {
				now := f.judge(e, state)
				if now.Status != Done && !exists(failurePath(f.dir, *e.Task)) {
					now.Status, now.Error, now.Task = Cancelled, "", nil
				}
				ended = append(ended, now)
			}
		}
		if f.replace(ended); len(ended) < len(entries) {
			time.Sleep(firstPoll)
		}
	}
}

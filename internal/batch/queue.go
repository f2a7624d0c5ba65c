package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"forge-studio/internal/filelock"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/settings"
	"forge-studio/internal/source"
)

// Host is what a queue needs from the app. Only Changed is called with the queue locked.
type Host struct {
	// Snapshots reads, as they are now, the workflows that a config may run, by name.
	Snapshots func(context.Context, Config) (map[string]*source.Snapshot, error)
	// Start starts a task's job, or resumes it if its folder holds one.
	Start func(context.Context, Task) (*job.Job, error)
	// Digest hashes a file.
	Digest func(path string) (string, error)
	// Cluster returns what Slurm's tasks ask for, and the command that calls RunTask there.
	Cluster func() (settings.Slurm, []string)
	// Adopt enters a job that ran on the cluster into the history.
	Adopt   func(history.Summary) error
	Changed func()
}

// Task is an item that is about to run.
type Task struct {
	Path      string
	Place     job.Place
	Config    Config
	Snapshots map[string]*source.Snapshot
	StepAside func() func(context.Context) error
}

// Queue is an open queue, which no other process can open. Its methods are safe for concurrent use.
type Queue struct {
	dir     string
	host    Host
	release func()

	mu        sync.Mutex
	header    header
	snapshots map[string]*source.Snapshot
	entries   []*entry // in order
	// byPath keeps removed entries too, so that a watched folder does not bring them back.
	byPath map[string]*entry
	lastID int
	run    *run // nil while nothing runs
	paused bool
	fault  string
	note   string
	// wake is closed and replaced at every change.
	wake chan struct{}
}

// ErrInUse is the error for a queue that another process has open.
var ErrInUse = errors.New("this batch is already running in another process; wait for it, or stop that one")

// Open opens the queue in dir, or makes an empty one.
func Open(dir string, host Host) (*Queue, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the batch's folder; choose an output folder that you can write to: %w", err)
	}
	release, err := filelock.TryAcquire(filepath.Join(dir, ".lock"))
	if errors.Is(err, filelock.ErrHeld) {
		err = ErrInUse
	}
	if err != nil {
		return nil, err
	}
	q := &Queue{dir: dir, host: host, release: release, byPath: map[string]*entry{}, wake: make(chan struct{})}
	if q.header, err = readHeader(dir); err == nil {
		q.entries, q.lastID, err = readJournal(dir)
	}
	if err != nil {
		release()
		return nil, err
	}
	for _, e := range q.entries {
		if other := q.byPath[e.Path]; other == nil || other.ID < e.ID {
			q.byPath[e.Path] = e
		}
		if e.Status.underWay() && e.Task == nil { // cut off by a crash
			e.Status = Queued
		}
	}
	q.entries = slices.DeleteFunc(q.entries, func(e *entry) bool { return e.Removed })
	return q, nil
}

// Close cancels the jobs on this machine, leaves Slurm's running, and frees the queue.
func (q *Queue) Close() {
	q.stop(errClosed)
	q.Wait()
	q.release()
}

func (q *Queue) changed() {
	close(q.wake)
	q.wake = make(chan struct{})
	q.host.Changed()
}

// Active reports whether the queue runs, or has work under way.
func (q *Queue) Active() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.run != nil
}

// OnCluster reports whether tasks were left with Slurm.
func (q *Queue) OnCluster() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.has(onCluster)
}

func onCluster(e *entry) bool { return e.Task != nil }

func (q *Queue) has(test func(*entry) bool) bool { return slices.ContainsFunc(q.entries, test) }

func (q *Queue) all(test func(*entry) bool) []*entry {
	var found []*entry
	for _, e := range q.entries {
		if test(e) {
			found = append(found, e)
		}
	}
	return found
}

func with(statuses ...Status) func(*entry) bool {
	return func(e *entry) bool { return slices.Contains(statuses, e.Status) }
}

var unfinished = with(Queued, Submitted, Running, Gated, Cancelled)

// View returns the queue with a page of its items; a limit below 0 means all.
func (q *Queue) View(offset, limit int) View {
	q.mu.Lock()
	defer q.mu.Unlock()
	view := View{State: q.state(), Config: q.header.Config, Error: q.fault, Note: q.note, Total: len(q.entries), Counts: map[Status]int{}, Items: []Item{}}
	for i, e := range q.entries {
		view.Counts[e.Status]++
		if i >= offset && (limit < 0 || i < offset+limit) {
			view.Items = append(view.Items, e.Item)
		}
	}
	if _, err := os.Stat(filepath.Join(q.dir, htmlName)); err == nil {
		view.CSVPath, view.HTMLPath = filepath.Join(q.dir, csvName), filepath.Join(q.dir, htmlName)
	}
	return view
}

func (q *Queue) state() State {
	switch {
	case q.paused && q.has(with(Submitted, Running)):
		return StatePausing
	case q.paused:
		return StatePaused
	case q.run != nil:
		return StateRunning
	case len(q.entries) > 0 && !q.has(unfinished):
		return StateFinished
	}
	return StateIdle
}

// Job returns the job with an id, if the queue is running it here.
func (q *Queue) Job(jobID string) *job.Job {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.run == nil {
		return nil
	}
	return q.run.jobs[jobID]
}

func (q *Queue) find(id int) (*entry, error) {
	if i := slices.IndexFunc(q.entries, func(e *entry) bool { return e.ID == id }); i >= 0 {
		return q.entries[i], nil
	}
	return nil, errors.New("that file is no longer in the queue")
}

// Remove takes an item out of the queue. Its job, if it has one, stays in the history.
func (q *Queue) Remove(id int) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	e, err := q.find(id)
	if err != nil {
		return err
	}
	if e.Status.underWay() {
		return errors.New("that file is being worked on; cancel it first")
	}
	e.Removed, q.entries = true, slices.DeleteFunc(q.entries, func(other *entry) bool { return other == e })
	return q.write(e)
}

// Retry queues a failed or cancelled item again: last in a running queue, and first in any other.
func (q *Queue) Retry(id int) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	e, err := q.find(id)
	if err != nil {
		return err
	}
	if e.Status != Failed && e.Status != Cancelled {
		return errors.New("only a failed or cancelled file can be tried again")
	}
	e.requeue()
	if q.run != nil {
		e.Order = q.nextOrder()
	} else {
		e.Order = q.entries[0].Order - 1
	}
	slices.SortFunc(q.entries, byOrder)
	return q.write(e)
}

func (e *entry) requeue() {
	if e.Status == Failed {
		e.Retries++
	}
	e.Status, e.Error = Queued, ""
}

func (q *Queue) nextOrder() int {
	if len(q.entries) == 0 {
		return 0
	}
	return q.entries[len(q.entries)-1].Order + 1
}

// Package job runs the stages of one job. It knows nothing of MRI.
package job

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// Environment is what a job needs from the app.
type Environment struct {
	// Backends are the job's own; it closes them.
	Backends map[workflow.Backend]backend.Backend
	Cache    *cache.Cache
	// CacheLimit is in bytes; 0 switches the cache off.
	CacheLimit     int64
	Index          *history.Index
	DefaultTimeout time.Duration
	Images         Images
	Version        string
	Log            *zerolog.Logger
	Events         event.Sink
}

// Images is what a job needs to know of image files.
type Images struct {
	Complete func(path string) bool
	// ReplaceMask writes the edited mask over the original, if it lies on the same grid.
	ReplaceMask func(original, edited string) error
}

// Spec says what to run. Its paths are absolute.
type Spec struct {
	Snapshot *source.Snapshot
	Input    backend.Input
	Options  history.Options
	// Unattended is set where nobody can answer a gate.
	Unattended bool
	// StepAside, if set, is called when the job begins to wait at a gate. The job then ends its
	// interpreters, and calls comeBack before it goes on.
	StepAside func() (comeBack func(context.Context) error)
}

// Job is one run of a workflow on an input. Its methods are safe for concurrent use.
type Job struct {
	env     Environment
	spec    Spec
	stages  []stage
	release func()
	journal *journal
	done    chan struct{}

	mu       sync.Mutex
	record   history.Record
	current  int
	cancel   context.CancelCauseFunc
	timer    *time.Timer
	decision chan Action // set while a gate waits
	failure  error
}

// ErrCancelled is the error of a job that the user stopped.
var ErrCancelled = errors.New("the job was cancelled")

// Record returns the job as it stands.
func (j *Job) Record() history.Record {
	j.mu.Lock()
	defer j.mu.Unlock()
	record := j.record
	record.Stages, record.InputDigests = slices.Clone(record.Stages), maps.Clone(record.InputDigests)
	return record
}

// Done is closed when a started job has ended, and all its processes with it.
func (j *Job) Done() <-chan struct{} { return j.done }

// Wait waits for Done. The error says why the job did not complete.
func (j *Job) Wait() (history.Record, error) {
	<-j.done
	return j.Record(), j.failure
}

// Cancel stops a started job. It returns at once.
func (j *Job) Cancel() { j.cancel(ErrCancelled) }

// change edits the record of a stage and tells of it. It writes job.json if save is set.
func (j *Job) change(index int, save bool, edit func(*history.Stage)) (err error) {
	j.mu.Lock()
	edit(&j.record.Stages[index])
	j.current = index
	state := j.stateEvent(index)
	if save {
		err = j.record.Save()
	}
	j.mu.Unlock()
	j.emit(state)
	return err
}

// stateEvent needs the lock to be held.
func (j *Job) stateEvent(index int) event.Event {
	stage := j.record.Stages[index]
	return event.Event{Kind: event.KindState, State: &event.State{
		Job: string(j.record.State), Name: stage.Name, Status: string(stage.Status), Reason: stage.Reason, Seconds: stage.Seconds}}
}

// emit marks an event as the current stage's, keeps it, and passes it on.
func (j *Job) emit(e event.Event) {
	j.mu.Lock()
	e.JobID, e.Stage, e.Time = j.record.JobID, j.current, time.Now()
	j.mu.Unlock()
	j.journal.write(e)
	j.env.Events(e)
}

func (j *Job) logf(level event.Level, format string, args ...any) {
	event.Sink(j.emit).Logf(level, format, args...)
}

package batch

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"forge-studio/internal/job"
	"forge-studio/internal/source"
)

var (
	errCancelled = errors.New("the batch was cancelled")
	errClosed    = errors.New("the app was closed")
)

// run is a queue from Start until it has nothing left to do or is stopped. The queue's lock guards it.
type run struct {
	cancel context.CancelCauseFunc
	done   chan struct{}
	jobs   map[string]*job.Job
	// computing counts the jobs that hold a slot, and returning those that wait for one after a gate.
	computing, returning int
}

// Redo says which finished items Start queues again.
type Redo int

// The choices.
const (
	// RedoNothing goes on with what is unfinished.
	RedoNothing Redo = iota
	// RedoOutdated also takes failed items, those whose results are gone or whose files have changed,
	// and all of a finished queue whose workflow or scripts have changed since.
	RedoOutdated
	// RedoAll begins anew.
	RedoAll
)

// Start runs the queue in the background, or resumes a paused one. A queue that was cut off keeps
// the workflows and scripts that it began with.
func (q *Queue) Start(ctx context.Context, config Config, redo Redo) error {
	if q.Resume() {
		return nil
	}
	search, err := folders(config.Watch, config.Glob)
	if err != nil {
		return err
	}
	if err := q.restamp(); err != nil {
		return err
	}
	fresh, err := q.host.Snapshots(ctx, config)
	if err != nil {
		return err
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.run != nil {
		return nil
	}
	config.Slurm = config.Slurm || q.has(onCluster)
	if err := q.begin(config, fresh, redo); err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	q.run, q.paused, q.fault = &run{cancel: cancel, done: make(chan struct{}), jobs: map[string]*job.Job{}}, false, ""
	go q.work(ctx, config, func(ctx context.Context) {
		q.watchFolders(ctx, search, cmp.Or(time.Duration(config.SettleSeconds*float64(time.Second)), DefaultSettle))
	})
	q.changed()
	return nil
}

// begin chooses the snapshots, and queues again what has to be.
func (q *Queue) begin(config Config, fresh map[string]*source.Snapshot, redo Redo) (err error) {
	digests := digestsOf(fresh)
	sameRecipe := q.header.Snapshots != nil && config.Recipe() == q.header.Config.Recipe()
	q.note = ""
	if cutOff := q.header.Begun && q.has(unfinished); cutOff && sameRecipe && (redo != RedoAll || q.has(onCluster)) {
		if !maps.Equal(digests, q.header.Snapshots) {
			q.note = "The workflow or its scripts have changed since the batch began. It keeps the versions that it began with; begin it anew to use the new ones."
		}
		if fresh, err = loadSnapshots(q.dir, q.header); err != nil {
			return err
		}
		digests = q.header.Snapshots
	}
	outdated := !sameRecipe || !maps.Equal(digests, q.header.Snapshots) || redo == RedoAll
	var again []*entry
	for _, e := range q.entries {
		lost := false
		if redo != RedoNothing && e.Job.ID != "" && !e.Status.underWay() {
			record := e.Record()
			lost = e.Status == Done && (outdated || !isWhole(record)) || q.readOtherFiles(record)
		}
		retried := e.Status == Cancelled || e.Status == Failed && redo != RedoNothing
		if lost || retried || e.Status == Queued && outdated && e.Job.ID != "" {
			if e.requeue(); lost || outdated {
				e.Job = job.Place{}
			}
			again = append(again, e)
		}
	}
	if err := q.write(again...); err != nil {
		return err
	}
	q.header, q.snapshots = header{FormatVersion: formatVersion, Config: config, Snapshots: digests, Begun: true}, fresh
	return saveHeader(q.dir, q.header, fresh)
}

func (q *Queue) work(ctx context.Context, config Config, watch func(context.Context)) {
	var watcher sync.WaitGroup
	if len(config.Watch) > 0 {
		watcher.Go(func() { watch(ctx) })
	}
	if config.Slurm {
		q.runOnCluster(ctx)
	} else {
		q.runHere(ctx)
	}
	cause := context.Cause(ctx)
	q.stop(errClosed)
	watcher.Wait()
	reportErr := q.writeReport()
	q.mu.Lock()
	defer q.mu.Unlock()
	if !q.has(unfinished) {
		q.header.Begun = false
		reportErr = errors.Join(reportErr, saveHeader(q.dir, q.header, nil))
	}
	if errors.Is(cause, errCancelled) || errors.Is(cause, errClosed) || errors.Is(cause, context.Canceled) {
		cause = nil
	}
	if q.fault = ""; cause != nil || reportErr != nil {
		q.fault = errors.Join(cause, reportErr).Error()
	}
	close(q.run.done)
	q.run, q.paused = nil, false
	q.changed()
}

// Pause lets the current items finish, and starts no more.
func (q *Queue) Pause() { q.setPaused(true) }

// Resume undoes Pause, and reports whether the queue is running.
func (q *Queue) Resume() bool { return q.setPaused(false) }

func (q *Queue) setPaused(paused bool) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.run != nil {
		q.paused = paused
		q.changed()
	}
	return q.run != nil
}

// Cancel stops the current items, also on the cluster. It returns at once; Start goes on from there.
func (q *Queue) Cancel() { q.stop(errCancelled) }

func (q *Queue) stop(cause error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.run != nil {
		q.run.cancel(cause)
	}
}

// Wait waits until the queue has finished or stopped.
func (q *Queue) Wait() {
	q.mu.Lock()
	current := q.run
	q.mu.Unlock()
	if current != nil {
		<-current.done
	}
}

// record writes entries, and stops the queue if it cannot: what is not written down could run twice.
func (q *Queue) record(entries ...*entry) bool {
	err := q.write(entries...)
	if err != nil {
		q.run.cancel(err)
	}
	return err == nil
}

// place gives an item its job's id and folder, if it has none.
func (q *Queue) place(e *entry) {
	if now := stampOf(e.Path); e.Job.ID == "" || now != e.Stamp {
		e.Job, e.Stamp = job.NewPlace(q.header.Config.OutputDir, e.Path), now
	}
}

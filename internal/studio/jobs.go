package studio

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/source"
)

// ErrJobAlreadyRunning is the error for a second job in one app.
var ErrJobAlreadyRunning = errors.New("JOB_ALREADY_RUNNING: wait for the running job to end, or cancel it")

// Start starts a job in the background.
func (s *Studio) Start(r Request) (history.Record, error) {
	return s.activate(func() (*job.Job, error) {
		snapshot, err := s.snapshotFor(s.ctx, r)
		if err != nil {
			return nil, err
		}
		return s.launch(s.ctx, snapshot, r, job.NewPlace(s.outputDir(r.OutputDir), r.InputPath))
	})
}

// Again changes how an earlier job is run again.
type Again struct {
	AutoApprove, NoCache, Unattended bool
	// TimeoutSeconds replaces the job's limit, unless it is 0.
	TimeoutSeconds float64
}

func (a Again) request(record history.Record) Request {
	options := record.Options
	options.AutoApprove, options.NoCache = options.AutoApprove || a.AutoApprove, options.NoCache || a.NoCache
	if a.TimeoutSeconds > 0 {
		options.TimeoutSeconds = a.TimeoutSeconds
	}
	return Request{InputPath: record.InputPath, Options: options, Unattended: a.Unattended}
}

// Resume goes on from a job's first unfinished stage, in the job's own folder. An interrupted job keeps
// the scripts that it began with. After a failure the user has likely mended one, so the unfinished
// stages take them as they are now.
func (s *Studio) Resume(jobID string, again Again) (history.Record, error) {
	record, err := s.Job(jobID)
	if err != nil {
		return history.Record{}, err
	}
	if record.State == history.Completed {
		return record, fmt.Errorf("the job %s is completed; rerun runs it again", record.JobID)
	}
	return s.activate(func() (*job.Job, error) {
		return s.relaunch(s.ctx, record, again.request(record), record.State == history.Failed)
	})
}

// Rerun starts a new job with an earlier one's workflow and values, and the scripts as they are now.
func (s *Studio) Rerun(jobID string, again Again) (history.Record, error) {
	record, err := s.Job(jobID)
	if err != nil {
		return history.Record{}, err
	}
	return s.activate(func() (*job.Job, error) {
		snapshot, err := source.Load(record.JobDir)
		if err != nil {
			return nil, err
		}
		return s.launch(s.ctx, s.finder().Retake(snapshot, 0), again.request(record), job.NewPlace(filepath.Dir(record.JobDir), record.InputPath))
	})
}

func (s *Studio) launch(ctx context.Context, snapshot *source.Snapshot, r Request, place job.Place) (*job.Job, error) {
	p, err := s.prepare(ctx, snapshot, r)
	if err != nil {
		return nil, err
	}
	packages, err := s.neededRequirements(ctx, p)
	if err := refusal(snapshot, p.Missing(), packages, err); err != nil {
		return nil, err
	}
	return p.Job, p.Start(ctx, place)
}

// refusal names, in one error, all that keeps a workflow from starting.
func refusal(snapshot *source.Snapshot, missing, packages []string, err error) error {
	if len(packages) > 0 {
		err = &RequirementsError{Workflow: snapshot.Path, Missing: packages}
	}
	return errors.Join(job.MissingError(missing), err)
}

func (s *Studio) relaunch(ctx context.Context, record history.Record, r Request, newScripts bool) (*job.Job, error) {
	snapshot, err := source.Load(record.JobDir)
	if err != nil {
		return nil, err
	}
	if first := slices.IndexFunc(record.Stages, func(st history.Stage) bool { return !st.Status.Finished() }); newScripts && first >= 0 {
		snapshot = s.finder().Retake(snapshot, first)
	}
	p, err := s.prepare(ctx, snapshot, r)
	if err != nil {
		return nil, err
	}
	return p.Job, p.Resume(ctx, record.JobDir)
}

// activate makes a job the app's one active job.
func (s *Studio) activate(start func() (*job.Job, error)) (history.Record, error) {
	s.starting.Lock()
	defer s.starting.Unlock()
	if s.busy() {
		return history.Record{}, ErrJobAlreadyRunning
	}
	if s.ctx.Err() != nil {
		return history.Record{}, job.ErrCancelled
	}
	started, err := start()
	if err != nil {
		return history.Record{}, err
	}
	s.active.Store(started)
	return started.Record(), nil
}

// busy reports whether a job or a batch is under way.
func (s *Studio) busy() bool {
	if queue := s.queue.Load(); queue != nil && queue.Active() {
		return true
	}
	active := s.active.Load()
	if active == nil {
		return false
	}
	if active.Record().State == history.Running {
		return true
	}
	<-active.Done() // it is only tidying up
	return false
}

// current waits for a job that is being started, since its first events may have come already.
func (s *Studio) current() *job.Job {
	s.starting.Lock()
	defer s.starting.Unlock()
	return s.active.Load()
}

// ActiveJob returns the running job, or the one that ran last in this app, or nil.
func (s *Studio) ActiveJob() *history.Record {
	if active := s.current(); active != nil {
		return new(active.Record())
	}
	return nil
}

// Wait waits for the active job to end. The error says why it did not complete.
func (s *Studio) Wait() (history.Record, error) {
	if active := s.current(); active != nil {
		return active.Wait()
	}
	return history.Record{}, errors.New("no job was started")
}

func (s *Studio) running(jobID string) (*job.Job, error) {
	if active := s.current(); active != nil && active.Record().JobID == jobID {
		return active, nil
	}
	if queue := s.queue.Load(); queue != nil {
		if found := queue.Job(jobID); found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("the job %s is not running in this app", jobID)
}

// Cancel stops a job and all its processes. It returns at once.
func (s *Studio) Cancel(jobID string) error {
	active, err := s.running(jobID)
	if err == nil {
		active.Cancel()
	}
	return err
}

// Decide answers the gate that a job waits at.
func (s *Studio) Decide(jobID string, decision job.Decision) error {
	active, err := s.running(jobID)
	if err != nil {
		return err
	}
	return active.Decide(decision)
}

// ExtendTimeout gives a job's running stage more time.
func (s *Studio) ExtendTimeout(jobID string, by time.Duration) error {
	active, err := s.running(jobID)
	if err != nil {
		return err
	}
	return active.ExtendTimeout(by)
}

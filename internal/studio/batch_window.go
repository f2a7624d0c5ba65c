package studio

import (
	"errors"
	"path/filepath"

	"forge-studio/internal/batch"
	"forge-studio/internal/event"
)

// The window has one queue, which outlasts it.
func (s *Studio) windowQueueDir() string { return filepath.Join(s.folders.Data, "queue") }

// Queue returns the window's queue, as it was left. Tasks that were left with Slurm are picked up.
func (s *Studio) Queue() (*batch.Queue, error) {
	s.starting.Lock()
	defer s.starting.Unlock()
	if queue := s.queue.Load(); queue != nil {
		return queue, nil
	}
	queue, err := s.openQueue(s.windowQueueDir())
	if err == nil && queue.OnCluster() {
		err = queue.Start(s.ctx, queue.View(0, 0).Config, batch.RedoNothing)
	}
	return queue, err
}

// StartBatch starts or resumes the window's queue, one job at a time.
func (s *Studio) StartBatch(config batch.Config) error {
	queue, err := s.Queue()
	if err != nil || queue.Resume() {
		return err
	}
	s.starting.Lock()
	defer s.starting.Unlock()
	if s.busy() {
		return ErrJobAlreadyRunning
	}
	config.Jobs, config.Unattended = 1, false
	return queue.Start(s.ctx, s.absoluteConfig(config), batch.RedoNothing)
}

// RetryBatchItem queues an item again, and starts the queue if it had finished.
func (s *Studio) RetryBatchItem(id int) error {
	queue, err := s.Queue()
	if err != nil {
		return err
	}
	before := queue.View(0, 0)
	if err := queue.Retry(id); err != nil || before.State != batch.StateFinished {
		return err
	}
	return s.StartBatch(before.Config)
}

// ReviewBatchJob makes a batch's job that waits at a gate the active one, until it is answered.
func (s *Studio) ReviewBatchJob(jobID string) error {
	waiting, err := s.running(jobID)
	if err != nil {
		return err
	}
	s.reviewing.Store(waiting)
	s.active.Store(waiting)
	s.announceJob(waiting)
	return nil
}

// ClearBatch empties the window's queue. Its jobs stay in the history.
func (s *Studio) ClearBatch() error {
	queue, err := s.Queue()
	if err != nil {
		return err
	}
	if queue.Active() {
		return errors.New("the batch is running; cancel it first")
	}
	defer s.announce(event.KindBatch)
	s.starting.Lock()
	defer s.starting.Unlock()
	return s.dropQueue(s.windowQueueDir())
}

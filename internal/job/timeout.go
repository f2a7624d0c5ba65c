package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"forge-studio/internal/history"
)

var errTimedOut = errors.New("it ran out of time")

// limitTime ends the returned context at the stage's deadline, which ExtendTimeout can move.
func (j *Job) limitTime(ctx context.Context, st *stage) (_ context.Context, stop func()) {
	limit := cmp.Or(time.Duration(cmp.Or(j.spec.Options.TimeoutSeconds, st.TimeoutSeconds)*float64(time.Second)), j.env.DefaultTimeout)
	if limit == 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	began := time.Now()
	_ = j.change(st.index, false, func(s *history.Stage) {
		s.Deadline = new(began.Add(limit))
		j.timer = time.AfterFunc(limit, func() {
			cancel(fmt.Errorf("%w after %s; allow more with --timeout, the stage's timeout or the settings", errTimedOut, time.Since(began).Round(100*time.Millisecond)))
		})
	})
	return ctx, func() {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.timer.Stop()
		j.timer = nil
		cancel(nil)
	}
}

// ExtendTimeout gives the running stage more time.
func (j *Job) ExtendTimeout(by time.Duration) error {
	j.mu.Lock()
	if by <= 0 || j.timer == nil || !j.timer.Stop() {
		j.mu.Unlock()
		return errors.New("no running stage has a time limit to extend")
	}
	index := j.current
	deadline := j.record.Stages[index].Deadline.Add(by)
	j.record.Stages[index].Deadline = &deadline
	j.timer.Reset(time.Until(deadline))
	state := j.stateEvent(index)
	j.mu.Unlock()
	j.emit(state)
	return nil
}

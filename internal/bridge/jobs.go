package bridge

import (
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"

	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/studio"
)

// checkJobID keeps the page from naming a job by its folder, as the command line may.
func checkJobID(jobID string) error {
	if uuid.Validate(jobID) != nil {
		return fmt.Errorf("%q is not the id of a job", jobID)
	}
	return nil
}

// ActiveJob returns the running job, or the one that ran last in this window.
func (a *API) ActiveJob() *history.Record { return a.studio.ActiveJob() }

// Cancel stops a job.
func (a *API) Cancel(jobID string) error { return a.studio.Cancel(jobID) }

// Resume continues a job from its first unfinished stage.
func (a *API) Resume(jobID string) (record history.Record, err error) {
	defer a.settle(&record, &err)
	if err := checkJobID(jobID); err != nil {
		return record, err
	}
	return a.studio.Resume(jobID, studio.Again{})
}

// Rerun starts a new job with the values of an earlier one.
func (a *API) Rerun(jobID string) (record history.Record, err error) {
	defer a.settle(&record, &err)
	if err := checkJobID(jobID); err != nil {
		return record, err
	}
	return a.studio.Rerun(jobID, studio.Again{})
}

// ExtendTimeout gives the running stage more time.
func (a *API) ExtendTimeout(jobID string, minutes int) error {
	const week = 7 * 24 * 60
	if minutes < 1 || minutes > week {
		return errors.New("a time limit can be extended by one minute to one week")
	}
	return a.studio.ExtendTimeout(jobID, time.Duration(minutes)*time.Minute)
}

// Decide answers a waiting gate, leaving its mask as it is.
func (a *API) Decide(jobID string, action job.Action) error {
	return a.studio.Decide(jobID, job.Decision{Action: action})
}

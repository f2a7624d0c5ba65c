package bridge

import (
	"errors"
	"os"
	"slices"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/batch"
	"forge-studio/internal/studio"
)

// Queue is the window's batch, without its items.
type Queue struct {
	batch.View
	// NextReview is the id of the first job that waits at a gate, or empty.
	NextReview  string `json:"next_review"`
	DefaultGlob string `json:"default_glob"`
}

// Queue describes the batch. One that cannot be opened is empty, and its Error says why.
func (a *API) Queue() Queue {
	result := Queue{View: batch.View{State: batch.StateIdle}, DefaultGlob: batch.DefaultGlob}
	queue, err := a.studio.Queue()
	if queue != nil {
		result.View = queue.View(0, 0)
	}
	if err != nil {
		result.Error = err.Error()
	}
	if result.Counts[batch.Gated] > 0 {
		items := queue.View(0, -1).Items
		if i := slices.IndexFunc(items, func(item batch.Item) bool { return item.Status == batch.Gated }); i >= 0 {
			result.NextReview = items[i].Job.ID
		}
	}
	// The user picked these when the batch was started, perhaps in an earlier session.
	a.batchGranted.Do(func() {
		config := result.Config
		a.grant(slices.Concat(config.Watch, []string{config.OutputDir, config.Options.CalibrationPath})...)
		for _, path := range a.fileValues(config.Workflow, config.Options.Values) {
			a.grant(path)
		}
	})
	return result
}

// batchNeeds names the tools and packages that a batch would lack, if it were started now.
func (a *API) batchNeeds(request studio.Request) studio.Plan {
	queue, err := a.studio.Queue()
	if err != nil {
		return studio.Plan{}
	}
	if state := queue.View(0, 0).State; state != batch.StateIdle && state != batch.StateFinished {
		return studio.Plan{}
	}
	items := queue.View(0, -1).Items
	next := slices.IndexFunc(items, func(item batch.Item) bool { return item.Status == batch.Queued })
	if next < 0 {
		return studio.Plan{}
	}
	request.InputPath = items[next].Path
	plan, _ := a.studio.Plan(a.ctx, request) // a bad file fails alone, when its turn comes
	return studio.Plan{Missing: plan.Missing, MissingRequirements: plan.MissingRequirements}
}

func (a *API) withQueue(use func(*batch.Queue) error) error {
	queue, err := a.studio.Queue()
	if err != nil {
		return err
	}
	return use(queue)
}

// QueueItems returns a page of the batch's items, in the order of running.
func (a *API) QueueItems(offset, limit int) (items []batch.Item, err error) {
	queue, err := a.studio.Queue()
	if err != nil {
		return nil, err
	}
	return queue.View(offset, min(max(limit, 0), maxPage)).Items, nil
}

// AddToBatch queues picked files, and what glob finds below picked folders. It returns how many were new.
func (a *API) AddToBatch(paths []string, glob string) (added int, err error) {
	defer a.settle(&added, &err)
	if slices.Contains(paths, "") {
		return 0, errors.New("an empty path cannot be queued")
	}
	if err := a.grants.Check(paths...); err != nil {
		return 0, err
	}
	queue, err := a.studio.Queue()
	if err != nil {
		return 0, err
	}
	return queue.Add(paths, glob)
}

// StartBatch starts the batch, or resumes it.
func (a *API) StartBatch(config batch.Config) (err error) {
	defer a.settle(nil, &err)
	request := studio.Request{Workflow: config.Workflow, OutputDir: config.OutputDir, Options: config.Options}
	if slices.Contains(config.Watch, "") {
		return errors.New("an empty path cannot be watched")
	}
	if err := errors.Join(a.checkRequest(request), a.grants.Check(config.Watch...)); err != nil {
		return err
	}
	return a.studio.StartBatch(config)
}

// PauseBatch lets the current item finish, and starts no more.
func (a *API) PauseBatch() error {
	return a.withQueue(func(queue *batch.Queue) error { queue.Pause(); return nil })
}

// CancelBatch stops the batch and its current items.
func (a *API) CancelBatch() error {
	return a.withQueue(func(queue *batch.Queue) error { queue.Cancel(); return nil })
}

// RemoveFromBatch takes an item out of the queue.
func (a *API) RemoveFromBatch(itemID int) error {
	return a.withQueue(func(queue *batch.Queue) error { return queue.Remove(itemID) })
}

// RetryInBatch queues a failed or cancelled item again.
func (a *API) RetryInBatch(itemID int) error { return a.studio.RetryBatchItem(itemID) }

// ClearBatch empties the queue. Its jobs stay in the history.
func (a *API) ClearBatch() error { return a.studio.ClearBatch() }

// HoldForReview makes a job that waits at a gate the active one until it is answered, while a batch goes on.
func (a *API) HoldForReview(jobID string) error { return a.studio.ReviewBatchJob(jobID) }

// ShowBatchReport opens the batch's page of thumbnails.
func (a *API) ShowBatchReport() error {
	if path := a.Queue().HTMLPath; path != "" {
		return a.host.Open(path)
	}
	return errNoReport
}

var errNoReport = errors.New("the batch has no summary yet")

// SaveBatchTable asks where to put the batch's CSV. It returns the path, or "" if the user cancels.
func (a *API) SaveBatchTable() (string, error) {
	table, err := os.ReadFile(a.Queue().CSVPath)
	if err != nil {
		return "", errNoReport
	}
	return a.saveAs("Save the batch's table", "batch.csv", func(path string) error { return atomicfile.Write(path, table) })
}

// Package batch is a queue of scans that survives a crash, and runs here or on a Slurm cluster.
package batch

import (
	"fmt"

	"forge-studio/internal/batch/slurm"
	"forge-studio/internal/cache"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/watch"
)

// Status is where an item stands.
type Status string

// The statuses. Submitted is waiting in Slurm's queue.
const (
	Queued    Status = "queued"
	Submitted Status = "submitted"
	Running   Status = "running"
	Gated     Status = "gated"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

func (s Status) underWay() bool { return s == Submitted || s == Running || s == Gated }

// Item is one file of a queue.
type Item struct {
	ID      int    `json:"id"`
	Path    string `json:"path"`
	Status  Status `json:"status"`
	Retries int    `json:"retries"`
	Error   string `json:"error"`
	// Job is chosen and written down before the job is made, so that a crash leads back to that job.
	// Its folder does not exist for a file that was refused.
	Job job.Place `json:"job"`
}

// entry is an item as the journal keeps it.
type entry struct {
	Item
	Order   int         `json:"order"`
	Stamp   watch.Stamp `json:"stamp"`
	Task    *slurm.Task `json:"task,omitempty"`
	Removed bool        `json:"removed,omitempty"`
}

// Record returns the item's job, or a failed stand-in where it has none.
func (i Item) Record() history.Record {
	record, err := history.Load(i.Job.Dir)
	if err != nil || i.Job.ID == "" {
		record = history.Record{JobID: i.Job.ID, InputPath: i.Path, State: history.Cancelled}
	}
	if i.Status == Failed {
		record.State, record.Error = history.Failed, i.Error
	}
	return record
}

// State is where a queue stands.
type State string

// The states. An idle queue has items left, and has not been started or was cancelled.
const (
	StateIdle     State = "idle"
	StateRunning  State = "running"
	StatePausing  State = "pausing"
	StatePaused   State = "paused"
	StateFinished State = "finished"
)

// Config says how a queue's items are run. Its paths are absolute.
type Config struct {
	// Workflow is an id or a file; empty means each file's own match.
	Workflow  string          `json:"workflow"`
	OutputDir string          `json:"output_dir"`
	Options   history.Options `json:"options"`
	// Glob holds patterns for the names of files in folders, separated by commas.
	Glob string `json:"glob"`
	// Watch lists folders whose new files join the queue while it runs.
	Watch []string `json:"watch"`
	// SettleSeconds is how long a watched file must stay unchanged; 0 means DefaultSettle.
	SettleSeconds float64 `json:"settle_seconds"`
	Slurm         bool    `json:"slurm"`
	// Jobs is how many run at once on this machine; 0 means 1.
	Jobs int `json:"jobs"`
	// Unattended is set where nobody can answer a gate.
	Unattended bool `json:"unattended"`
}

// View is a queue at one moment.
type View struct {
	State  State  `json:"state"`
	Config Config `json:"config"`
	// Error says why the queue as a whole stopped, or what Slurm last complained of.
	Error string `json:"error"`
	// Note says what the user should know of a resumed queue.
	Note   string         `json:"note"`
	Total  int            `json:"total"`
	Counts map[Status]int `json:"counts"`
	// Items is the page that was asked for, in the order of running.
	Items []Item `json:"items"`
	// CSVPath and HTMLPath are empty until the summary has been written.
	CSVPath  string `json:"csv_path"`
	HTMLPath string `json:"html_path"`
}

// Recipe stands for those parts of a config that decide the results and where they go.
func (c Config) Recipe() string {
	o := c.Options
	return cache.DigestOf(fmt.Appendf(nil, "%q %q %q %v %d %q", c.Workflow, c.OutputDir, fmt.Sprint(o.Values), o.Enabled, o.Measurement, o.CalibrationPath))
}

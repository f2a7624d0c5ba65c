// Package history keeps the records of jobs on disk.
package history

import (
	"time"

	"forge-studio/internal/workflow"
)

// FormatVersion is the version of job.json and of the index.
const FormatVersion = 1

// State is where a job stands.
type State string

// The states of a job. Interrupted is a running job whose process is gone.
const (
	Running     State = "running"
	Completed   State = "completed"
	Failed      State = "failed"
	Cancelled   State = "cancelled"
	Interrupted State = "interrupted"
)

// Status is where a stage stands.
type Status string

// The statuses of a stage.
const (
	StagePending  Status = "pending"
	StageRunning  Status = "running"
	StageComplete Status = "complete"
	StageCached   Status = "cached"
	StageSkipped  Status = "skipped"
	StageGated    Status = "gated"
	StageFailed   Status = "failed"
	StageTimedOut Status = "timed_out"
)

// Finished reports whether a job may go on past a stage with this status.
func (s Status) Finished() bool { return s == StageComplete || s == StageCached || s == StageSkipped }

// Record is the content of job.json: all that is needed to say how a result was made.
// Paths are absolute.
type Record struct {
	FormatVersion int       `json:"format_version"`
	JobID         string    `json:"job_id"`
	State         State     `json:"state"`
	Error         string    `json:"error"`
	JobDir        string    `json:"job_dir"`
	CreatedAt     time.Time `json:"created_at"`
	Seconds       float64   `json:"seconds"`
	AppVersion    string    `json:"app_version"`
	Host          string    `json:"host"`

	WorkflowID   string `json:"workflow_id"`
	WorkflowName string `json:"workflow_name"`
	// WorkflowPath is where the workflow came from; the job's folder holds a copy.
	WorkflowPath string          `json:"workflow_path"`
	Viewer       workflow.Viewer `json:"viewer"`

	InputPath string `json:"input_path"`
	// InputDigests are the SHA-256 of the input and the calibration file, by path.
	InputDigests map[string]string `json:"input_digests"`
	Options      Options           `json:"options"`

	Stages      []Stage  `json:"stages"`
	OutputPaths []string `json:"output_paths"`
}

// Options are the user's choices for a job.
type Options struct {
	// Values override defaults, by "STEP.PARAM". Text is read as the parameter's type.
	Values map[string]any `json:"values,omitempty"`
	// Enabled switches stages on or off, by index, against what the workflow says.
	Enabled map[int]bool `json:"enabled,omitempty"`
	// Measurement counts from 1; 0 means the last.
	Measurement     int    `json:"measurement,omitempty"`
	CalibrationPath string `json:"calibration_path,omitempty"`
	NoCache         bool   `json:"no_cache,omitempty"`
	AutoApprove     bool   `json:"auto_approve,omitempty"`
	// TimeoutSeconds limits each stage, in place of the workflow's and the settings' limits.
	TimeoutSeconds float64 `json:"timeout_seconds,omitempty"`
}

// Stage is what became of one stage.
type Stage struct {
	Name    string           `json:"name"`
	Type    string           `json:"type"`
	Backend workflow.Backend `json:"backend"`
	Status  Status           `json:"status"`
	// Reason says why the stage did not come from the cache, or why it was skipped.
	Reason    string     `json:"reason"`
	Error     string     `json:"error,omitempty"`
	StartedAt *time.Time `json:"started_at,omitempty"`
	Seconds   float64    `json:"seconds"`
	// Deadline is when a running stage will time out.
	Deadline *time.Time `json:"deadline,omitempty"`
	Dir      string     `json:"dir"`
	// Params are the resolved parameters, by "STEP.PARAM".
	Params map[string]any `json:"params"`
	// Key is the stage's cache key, and Parts is what went into it.
	Key         string            `json:"key,omitempty"`
	Parts       map[string]string `json:"parts,omitempty"`
	OutputPaths []string          `json:"output_paths"`
	// Published are the outputs under the names and in the folder that the stage's `output` asks for.
	Published []string `json:"published,omitempty"`
	// Observed are the further files and packages that the stage turned out to use.
	Observed []string `json:"observed,omitempty"`
	// Digests are the SHA-256 of the stage's files, by path within Dir.
	Digests map[string]string `json:"digests,omitempty"`
	// Display is the workflow's `output` for the stage, with its templates filled in.
	Display workflow.Output `json:"display"`
	Gate    *Gate           `json:"gate,omitempty"`
}

// Gate is what an interactive stage shows, and what was decided.
type Gate struct {
	// MaskPath is the file to review; it is empty where the stage has no image.
	MaskPath       string `json:"mask_path"`
	BackgroundPath string `json:"background_path"`
	AllowEdit      bool   `json:"allow_edit"`
	// Outcome is empty while the gate waits, and then approved, edited, automatic, skipped or rejected.
	Outcome string `json:"outcome"`
}

// Summary is a job's line in the index.
type Summary struct {
	JobID        string    `json:"job_id"`
	State        State     `json:"state"`
	JobDir       string    `json:"job_dir"`
	CreatedAt    time.Time `json:"created_at"`
	Seconds      float64   `json:"seconds"`
	WorkflowID   string    `json:"workflow_id"`
	WorkflowName string    `json:"workflow_name"`
	InputPath    string    `json:"input_path"`
	// Image is the first NIfTI among the outputs.
	Image string `json:"image,omitempty"`
}

// Query selects a page of the history. Zero values select everything.
type Query struct {
	// Search holds words that must all occur in the input's path, the workflow or the id.
	Search string `json:"search"`
	State  State  `json:"state"`
	Offset int    `json:"offset"`
	Limit  int    `json:"limit"`
}

// Page is a part of the history, newest first. Total counts all that match.
type Page struct {
	Total int       `json:"total"`
	Jobs  []Summary `json:"jobs"`
}

// WaitingGate is the gate at which the job waits, or nil.
func (r *Record) WaitingGate() *Gate {
	for _, stage := range r.Stages {
		if stage.Status == StageGated {
			return stage.Gate
		}
	}
	return nil
}

// Package event is the one vocabulary in which work reports upwards.
package event

import "time"

// Kind says what happened, and so which field of an Event is set.
type Kind string

// Events of a job.
const (
	KindLog      Kind = "log"
	KindProgress Kind = "progress"
	KindMetric   Kind = "metric"
	KindPreview  Kind = "preview"
	KindState    Kind = "state"  // the job's record changed
	KindFile     Kind = "file"   // an image in a stage's folder is complete
	KindWorker   Kind = "worker" // an interpreter is starting or ready
)

// Events of the app. Apart from usage they carry nothing: ask again for what changed.
const (
	KindUsage     Kind = "usage"
	KindSettings  Kind = "settings"
	KindWorkflows Kind = "workflows"
	KindHardware  Kind = "hardware"
	KindHistory   Kind = "history"
	KindUpdate    Kind = "update"
	KindBatch     Kind = "batch"
)

// NoStage is the stage of an event that concerns a whole job, or no job.
const NoStage = -1

// Event is one thing that happened. Its numbers are always finite.
type Event struct {
	// Seq counts a job's events in its events.jsonl, and all events for a subscriber.
	Seq   uint64    `json:"seq"`
	Time  time.Time `json:"time"`
	Kind  Kind      `json:"kind"`
	JobID string    `json:"job_id,omitempty"`
	Stage int       `json:"stage"`

	Log      *Log      `json:"log,omitempty"`
	Progress *Progress `json:"progress,omitempty"`
	Metric   *Metric   `json:"metric,omitempty"`
	Preview  *Preview  `json:"preview,omitempty"`
	State    *State    `json:"state,omitempty"`
	File     *File     `json:"file,omitempty"`
	Worker   *Worker   `json:"worker,omitempty"`
	Usage    *Usage    `json:"usage,omitempty"`
}

// Sink takes events. It may be called from any goroutine, and must not block for long.
type Sink func(Event)

// Progress is the state of one bar. Total is 0 where it is unknown.
type Progress struct {
	ID      string  `json:"id"`
	Label   string  `json:"label"`
	Postfix string  `json:"postfix,omitempty"`
	Current float64 `json:"current"`
	Total   float64 `json:"total"`
	Done    bool    `json:"done,omitempty"`
}

// Metric holds the values of one iteration: error_norm, penalty and any others.
type Metric struct {
	ID        string             `json:"id"`
	Iteration int                `json:"iteration"`
	Values    map[string]float64 `json:"values"`
}

// Preview is a glimpse of an unfinished image.
type Preview struct {
	ID        string  `json:"id"`
	Iteration int     `json:"iteration"`
	Planes    []Plane `json:"planes"`
	// Upright says that the planes stand as their names suggest, with the patient's right, or face, on the right.
	Upright bool `json:"upright,omitempty"`
}

// Plane is a grey picture of Width*Height bytes, top row first.
type Plane struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Data   []byte `json:"data,omitempty"`
}

// State is the job's state, and for the event of a stage that stage's name, status and reason.
type State struct {
	Job     string  `json:"job"`
	Name    string  `json:"name,omitempty"`
	Status  string  `json:"status,omitempty"`
	Reason  string  `json:"reason,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
}

// File names a finished image.
type File struct {
	Path string `json:"path"`
}

// Worker tells of an interpreter.
type Worker struct {
	Backend string `json:"backend"`
	Ready   bool   `json:"ready"`
}

// Usage is the load of the machine. GPU is nil where none can be measured.
type Usage struct {
	CPUPercent  float64   `json:"cpu_percent"`
	MemoryUsed  uint64    `json:"memory_used"`
	MemoryTotal uint64    `json:"memory_total"`
	GPU         *GPUUsage `json:"gpu,omitempty"`
}

// GPUUsage is the load of the busiest GPU; memory is in bytes.
type GPUUsage struct {
	Percent     float64 `json:"percent"`
	MemoryUsed  uint64  `json:"memory_used"`
	MemoryTotal uint64  `json:"memory_total"`
}

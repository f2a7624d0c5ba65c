// Package feed turns the stream of events into what a page can keep up with: small numbered
// updates, and a snapshot that restores the monitor after a reload.
package feed

import (
	"encoding/json"
	"strings"

	"forge-studio/internal/event"
)

// What the monitor keeps of a job. The job's events.jsonl keeps the rest.
const (
	MaxLines  = 10_000
	MaxPoints = 5_000
	// MaxUpdateBytes bounds an update's JSON, since web views cut or stall on larger messages.
	MaxUpdateBytes = 8_000

	maxLogBytes = 4 << 20
	maxBars     = 8
	maxValues   = 16
	maxPlanes   = 3
	// labelBytes and messageBytes are lengths as JSON, and keep any one item within an update.
	labelBytes   = 160
	messageBytes = 7_000
)

// Update is what has changed since the update before it. A snapshot is an Update with everything.
// Applying any part twice does no harm.
type Update struct {
	Seq uint64 `json:"seq"`
	// JobID names the job that the monitor follows. A new id starts the monitor afresh.
	JobID  string  `json:"job_id"`
	Lines  []Line  `json:"lines,omitempty"`
	Points []Point `json:"points,omitempty"`
	// Live replaces the one before.
	Live  *Live        `json:"live,omitempty"`
	Usage *event.Usage `json:"usage,omitempty"`
	// Changed lists what the page should ask for again.
	Changed []event.Kind `json:"changed,omitempty"`
}

// Line is a line of the log. N counts a job's lines from 1, and Time is in Unix milliseconds.
type Line struct {
	N       int         `json:"n"`
	Time    int64       `json:"time"`
	Level   event.Level `json:"level"`
	Message string      `json:"message"`
}

// Point holds the metrics of one iteration. N counts a job's points from 1.
type Point struct {
	N         int                `json:"n"`
	Stage     int                `json:"stage"`
	Series    string             `json:"series"`
	Iteration int                `json:"iteration"`
	Values    map[string]float64 `json:"values"`
}

// Live is the part of the monitor in which only the newest value counts.
type Live struct {
	Bars    []Bar    `json:"bars"`
	Preview *Preview `json:"preview"`
	// Starting names the backend whose interpreter is starting, if any.
	Starting string `json:"starting"`
}

// Preview describes the newest preview. Version changes with each; the pixels come from Feed.Plane.
type Preview struct {
	Version   int      `json:"version"`
	Iteration int      `json:"iteration"`
	Planes    []string `json:"planes"`
	Upright   bool     `json:"upright"`
}

// LineOf returns a log event as line number n.
func LineOf(n int, e event.Event) Line {
	return Line{N: n, Time: e.Time.UnixMilli(), Level: e.Log.Level, Message: clip(e.Log.Message, messageBytes)}
}

// clip shortens text until its JSON takes at most limit bytes.
func clip(text string, limit int) string {
	const worstEscape = 6
	for len(text)*worstEscape+2 > limit && jsonSize(text) > limit {
		text = strings.ToValidUTF8(text[:len(text)*3/4], "") + "…"
	}
	return text
}

func jsonSize(v any) int {
	data, _ := json.Marshal(v) // events hold only finite numbers
	return len(data)
}

package engine

import (
	"encoding/json"
	"io"
	"math"
	"strings"
	"sync"
	"time"

	"forge-studio/internal/volume"
)

// The least time between two lines of a kind.
const (
	tickInterval    = 50 * time.Millisecond
	previewInterval = 300 * time.Millisecond
)

type fields = map[string]any

// reporter writes the JSON lines. It implements recon.Reporter.
type reporter struct {
	mu                    sync.Mutex
	out                   *json.Encoder
	nextTick, nextPreview time.Time
}

type exitLine struct {
	Type        string   `json:"type"`
	Code        int      `json:"code"`
	Message     string   `json:"message,omitempty"`
	OutputPaths []string `json:"output_paths,omitempty"`
	Stack       string   `json:"stack,omitempty"`
}

func newReporter(w io.Writer) *reporter { return &reporter{out: json.NewEncoder(w)} }

func (r *reporter) write(line any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	_ = r.out.Encode(line) // with nobody listening, there is nobody to tell
}

// due reports whether the time in next has come, and if so moves it on.
func (r *reporter) due(next *time.Time, interval time.Duration) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	if now.Before(*next) {
		return false
	}
	*next = now.Add(interval)
	return true
}

func (r *reporter) start(module string) { r.write(fields{"type": "start", "module": module}) }

func (r *reporter) exit(line exitLine) int {
	line.Type = "exit"
	r.write(line)
	return line.Code
}

func (r *reporter) warn(message string) {
	r.write(fields{"type": "log", "level": "warn", "message": message})
}

func (r *reporter) Info(message string) {
	r.write(fields{"type": "log", "level": "info", "message": message})
}

func (r *reporter) Progress(label string, done, total int) {
	action := "tick"
	switch {
	case done == 0:
		action = "add"
	case done == total:
		action = "done"
	case !r.due(&r.nextTick, tickInterval):
		return
	}
	id := strings.ReplaceAll(strings.ToLower(label), " ", "-")
	r.write(fields{"type": "progress", "action": action, "id": id, "label": label, "current": done, "total": total})
}

func (r *reporter) Iteration(curve string, number int, errorNorm, penalty float64) {
	if math.Abs(errorNorm+penalty) <= math.MaxFloat64 { // JSON has no NaN
		r.write(fields{"type": "metrics", "id": curve, "iteration": number, "error_norm": errorNorm, "penalty": penalty})
	}
}

func (r *reporter) Preview(curve string, iteration int, draw func() *volume.Volume) {
	if r.due(&r.nextPreview, previewInterval) {
		r.write(fields{"type": "image_preview", "id": curve, "iteration": iteration, "planes": planes(draw()), "upright": true})
	}
}

// Package wire turns the JSON lines of engines and interpreters into events. It reads leniently,
// since the keys that FORGE binaries write are not published.
package wire

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"forge-studio/internal/event"
	"forge-studio/internal/workflow"
)

// Message is one JSON line.
type Message map[string]any

// Parse returns nil for a line that is not a JSON object with a type.
func Parse(line string) Message {
	var m Message
	if !strings.HasPrefix(strings.TrimSpace(line), "{") || json.Unmarshal([]byte(line), &m) != nil || m.Type() == "" {
		return nil
	}
	return m
}

// Type is the kind of message.
func (m Message) Type() string { return m.Text("type") }

// Text returns the first of the keys that has a value, as text.
func (m Message) Text(keys ...string) string {
	for _, key := range keys {
		if value := m[key]; value != nil {
			return workflow.FormatValue(value)
		}
	}
	return ""
}

// Number returns the first of the keys that holds a number.
func (m Message) Number(keys ...string) (float64, bool) {
	for _, key := range keys {
		if number, ok := m[key].(float64); ok {
			return number, true
		}
	}
	return 0, false
}

// Int is Number for counts, and 0 where there is none.
func (m Message) Int(keys ...string) int {
	number, _ := m.Number(keys...)
	return int(max(min(number, 1<<30), -1<<30))
}

// Texts returns a list of text.
func (m Message) Texts(key string) []string { return workflow.Arguments(m[key]) }

// Objects returns a list of objects.
func (m Message) Objects(key string) []Message {
	items, _ := m[key].([]any)
	var objects []Message
	for _, item := range items {
		if object, ok := item.(map[string]any); ok {
			objects = append(objects, object)
		}
	}
	return objects
}

// Decoder follows one process. It remembers bars, so that a tick need not repeat label and total.
type Decoder struct {
	bars map[string]event.Progress
}

// Send delivers a log, progress, metrics or preview message, and reports false for any other.
func (d *Decoder) Send(m Message, events event.Sink) bool {
	switch kind := m.Type(); {
	case kind == "log":
		message := m.Text("message", "msg", "text")
		events.Log(event.ParseLevel(m.Text("level")), message)
	case strings.HasPrefix(kind, "progress"):
		bar := d.progress(m)
		events(event.Event{Kind: event.KindProgress, Progress: &bar})
	case kind == "metrics" || kind == "metric":
		events(event.Event{Kind: event.KindMetric, Metric: metric(m)})
	case kind == "image_preview":
		planes := encodedPlanes(m)
		if len(planes) == 0 {
			events.Log(event.Debug, "a preview came in a form that is not known")
			break
		}
		SendPreview(m, planes, events)
	default:
		return false
	}
	return true
}

func short(text string) string { return strings.ToValidUTF8(text[:min(len(text), 200)], "") }

func (d *Decoder) progress(m Message) event.Progress {
	id := short(m.Text("id", "bar_id", "name"))
	action := cmp.Or(m.Text("action", "event", "op"), strings.TrimPrefix(m.Type(), "progress_"))
	bar := d.bars[id]
	if action == "add" || bar.Done && action != "done" {
		bar = event.Progress{}
	}
	bar.ID, bar.Postfix = id, short(m.Text("postfix"))
	bar.Label = cmp.Or(short(m.Text("label", "description", "message")), bar.Label, id)
	if total, ok := m.Number("total", "max"); ok {
		bar.Total = total
	}
	if current, ok := m.Number("current", "value", "completed", "n"); ok {
		bar.Current = current
	} else if action == "tick" {
		bar.Current++
	}
	if action == "done" {
		bar.Done, bar.Current = true, max(bar.Current, bar.Total)
	}
	if d.bars == nil || len(d.bars) > 1000 {
		d.bars = map[string]event.Progress{}
	}
	d.bars[id] = bar
	return bar
}

func metric(m Message) *event.Metric {
	aliases := map[string]string{"errorNorm": "error_norm", "error": "error_norm", "roughness_penalty": "penalty"}
	notValues := []string{"id", "iteration", "iter", "time", "timestamp", "ts"}
	out := &event.Metric{ID: short(m.Text("id", "name")), Iteration: m.Int("iteration", "iter"), Values: map[string]float64{}}
	nested, _ := m["values"].(map[string]any)
	for _, values := range []Message{m, nested} {
		for key := range values {
			if number, ok := values.Number(key); ok && !slices.Contains(notValues, key) && len(out.Values) < 24 {
				out.Values[short(cmp.Or(aliases[key], key))] = number
			}
		}
	}
	return out
}

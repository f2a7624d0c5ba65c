package feed

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"forge-studio/internal/event"
)

func logEvent(job, message string) event.Event {
	return event.Event{Kind: event.KindLog, JobID: job, Log: &event.Log{Level: event.Info, Message: message}}
}

func drain(t *testing.T, f *Feed) (updates []Update) {
	t.Helper()
	for update, ok := f.next(); ok; update, ok = f.next() {
		if size := jsonSize(update); size > MaxUpdateBytes {
			t.Fatalf("an update takes %d bytes", size)
		}
		if updates = append(updates, update); len(updates) > 10_000 {
			t.Fatal("the feed never runs dry")
		}
	}
	return updates
}

func TestFloodStaysInOrderAndBounded(t *testing.T) {
	f := New()
	var updates []Update
	for i := 1; i <= 100_000; i++ {
		f.Add(logEvent("a", fmt.Sprint("line ", i)))
		if i%100 == 0 {
			f.Add(event.Event{JobID: "a", Preview: &event.Preview{Iteration: i, Planes: []event.Plane{{Name: "axial", Width: i}}}})
		}
		if i%25_000 == 0 {
			updates = append(updates, drain(t, f)...)
		}
	}
	last, previews := 0, 0
	for i, update := range updates {
		if update.Seq != uint64(i+1) {
			t.Fatalf("update %d has number %d", i+1, update.Seq)
		}
		if update.Live != nil {
			previews++
		}
		for _, line := range update.Lines {
			if line.N <= last || line.Message != fmt.Sprint("line ", line.N) {
				t.Fatalf("%+v follows line %d", line, last)
			}
			last = line.N
		}
	}
	plane, _ := f.Plane(0)
	if kept := len(f.Snapshot().Lines); last != 100_000 || kept != MaxLines || previews != 4 || plane.Width != 100_000 {
		t.Errorf("last line %d, %d kept, %d previews, newest plane %d", last, kept, previews, plane.Width)
	}
}

func TestTextThatSwellsAsJSONStillFits(t *testing.T) {
	f, text := New(), strings.Repeat("<", event.MaxLogBytes)
	values := map[string]float64{}
	for i := range 100 {
		values[fmt.Sprint(i, text)] = 1.0 / 3
		f.Add(event.Event{JobID: "a", Progress: &event.Progress{ID: fmt.Sprint(i, text), Label: text, Postfix: text}})
	}
	f.Add(event.Event{JobID: "a", Metric: &event.Metric{ID: text, Values: values}})
	f.Add(logEvent("a", text))
	lines, points := 0, 0
	for _, update := range drain(t, f) {
		lines, points = lines+len(update.Lines), points+len(update.Points)
	}
	if lines != 1 || points != 1 {
		t.Errorf("%d lines and %d points arrived", lines, points)
	}
}

func TestLongLinesAreBoundedInBytes(t *testing.T) {
	f := New()
	for range 3000 {
		f.Add(logEvent("a", strings.Repeat("x", 4000)))
	}
	if kept := len(f.Snapshot().Lines); kept != maxLogBytes/4000 {
		t.Errorf("%d lines are kept", kept)
	}
}

func TestAFloodOfLinesLetsMetricsThrough(t *testing.T) {
	f := New()
	for range MaxLines {
		f.Add(logEvent("a", "x"))
	}
	f.Add(event.Event{JobID: "a", Metric: &event.Metric{ID: "cg", Values: map[string]float64{"error_norm": 1, "penalty": 2}}})
	if updates := drain(t, f); len(updates[0].Points)+len(updates[1].Points) != 1 {
		t.Error("the metric waits for the end of the flood")
	}
}

func TestANewJobStartsAfresh(t *testing.T) {
	f := New()
	f.Add(logEvent("a", "old"))
	f.Add(event.Event{Kind: event.KindState, JobID: "b", Stage: event.NoStage, State: &event.State{Job: running}})
	f.Add(logEvent("b", "new"))
	f.Add(logEvent("a", "from a job that waited at a gate"))
	f.Add(event.Event{Kind: event.KindSettings})
	if got := f.Snapshot(); got.JobID != "b" || len(got.Lines) != 1 || got.Lines[0].N != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestTimeLeft(t *testing.T) {
	start := time.Now()
	bars := advance(nil, event.Progress{ID: "cg", Current: 1, Total: 11}, start)
	if bars = advance(bars, event.Progress{ID: "cg", Current: 1, Total: 11}, start.Add(time.Second)); bars[0].SecondsLeft != nil {
		t.Error("time left is told without progress")
	}
	if bars = advance(bars, event.Progress{ID: "cg", Current: 3, Total: 11}, start.Add(4*time.Second)); *bars[0].SecondsLeft != 16 {
		t.Errorf("%v s left", *bars[0].SecondsLeft)
	}
	if bars = advance(bars, event.Progress{ID: "cg", Done: true}, start); len(bars) != 0 {
		t.Error("a finished bar stays")
	}
}

func TestRunWaitsForThePageButNotForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := New()
		for i := range MaxLines {
			f.Add(logEvent("a", fmt.Sprint(i)))
		}
		var sent atomic.Uint64
		ctx, stop := context.WithCancel(t.Context())
		go f.Run(ctx, func(update Update) { sent.Store(update.Seq) })
		after := func(d time.Duration) uint64 {
			time.Sleep(d)
			return sent.Load() / burst
		}
		waiting := after(patience / 2)
		f.Acknowledge(burst)
		if acknowledged, later := after(rest), after(patience+rest); waiting != 1 || acknowledged != 2 || later != 3 {
			t.Errorf("%d, %d and %d bursts were sent", waiting, acknowledged, later)
		}
		stop()
		time.Sleep(time.Hour)
	})
}

func TestRunSendsEverything(t *testing.T) {
	f := New()
	for i := range 2000 {
		f.Add(logEvent("a", fmt.Sprint(i)))
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	lines := 0
	f.Run(ctx, func(update Update) {
		f.Acknowledge(update.Seq)
		if lines += len(update.Lines); lines == 2000 {
			cancel()
		}
	})
	if lines != 2000 {
		t.Errorf("%d lines arrived", lines)
	}
}

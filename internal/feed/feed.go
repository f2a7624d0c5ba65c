package feed

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"forge-studio/internal/event"
)

// After each burst of updates the feed rests, and waits until the page has drawn them, so that a flood
// cannot bury a slow page. A page that is hidden or reloading draws nothing, and so patience runs out.
const (
	burst    = 5
	rest     = 100 * time.Millisecond
	patience = 500 * time.Millisecond
)

// running is the state of a job, and the status of a stage, that is under way.
const running = "running"

// Feed gathers events. Its memory is bounded however fast they come.
type Feed struct {
	wake  chan struct{}
	drawn atomic.Uint64

	mu       sync.Mutex
	seq      uint64
	previews int
	usage    *event.Usage
	newUsage bool
	changed  []event.Kind
	job      monitor
}

// monitor is what is kept of one job.
type monitor struct {
	id       string
	running  bool
	lines    tail[Line]
	logBytes int
	points   tail[Point]
	live     Live
	newLive  bool
	planes   []event.Plane
}

// New returns an empty feed.
func New() *Feed { return &Feed{wake: make(chan struct{}, 1)} }

// Add is an event.Sink, and never waits for the page.
func (f *Feed) Add(e event.Event) {
	f.mu.Lock()
	f.add(e)
	f.mu.Unlock()
	f.rouse()
}

func (f *Feed) rouse() {
	select {
	case f.wake <- struct{}{}:
	default:
	}
}

func (f *Feed) add(e event.Event) {
	// In a batch, one job goes on while others wait at gates. The monitor stays with the last to begin.
	begins := e.State != nil && e.State.Job == running && e.Stage == event.NoStage
	if e.JobID != "" && e.JobID != f.job.id && (begins || !f.job.running) {
		f.job = monitor{id: e.JobID, running: true, newLive: true}
	}
	job := &f.job
	switch {
	case e.JobID != "" && e.JobID != job.id:
		if e.State != nil {
			f.noteChange(e.Kind)
		}
	case e.State != nil:
		if job.running = e.State.Job == running; e.State.Status != running {
			job.live.Bars, job.live.Starting, job.newLive = nil, "", true
		}
		f.noteChange(e.Kind)
	case e.Log != nil:
		job.addLine(e)
	case e.Metric != nil:
		job.addPoint(e)
	case e.Progress != nil:
		job.live.Bars, job.newLive = advance(job.live.Bars, *e.Progress, e.Time), true
	case e.Preview != nil:
		f.previews++
		job.setPreview(f.previews, e.Preview)
	case e.Worker != nil:
		job.live.Starting, job.newLive = "", true
		if !e.Worker.Ready {
			job.live.Starting = clip(e.Worker.Backend, labelBytes)
		}
	case e.Usage != nil:
		f.usage, f.newUsage = e.Usage, true
	default:
		f.noteChange(e.Kind)
	}
}

func (f *Feed) noteChange(kind event.Kind) {
	if !slices.Contains(f.changed, kind) {
		f.changed = append(f.changed, kind)
	}
}

func (m *monitor) addLine(e event.Event) {
	line := LineOf(m.lines.count+1, e)
	m.lines.add(line)
	m.logBytes += len(line.Message)
	for len(m.lines.items) > MaxLines || m.logBytes > maxLogBytes {
		m.logBytes -= len(m.lines.dropOldest().Message)
	}
}

func (m *monitor) addPoint(e event.Event) {
	names := slices.Sorted(maps.Keys(e.Metric.Values))
	values := map[string]float64{}
	for _, name := range names[:min(len(names), maxValues)] {
		values[clip(name, labelBytes)] = e.Metric.Values[name]
	}
	m.points.add(Point{
		N: m.points.count + 1, Stage: e.Stage, Series: clip(e.Metric.ID, labelBytes),
		Iteration: e.Metric.Iteration, Values: values,
	})
	if len(m.points.items) > MaxPoints {
		m.points.dropOldest()
	}
}

func (m *monitor) setPreview(version int, p *event.Preview) {
	m.planes = p.Planes[:min(len(p.Planes), maxPlanes)]
	m.live.Preview, m.newLive = &Preview{Version: version, Iteration: p.Iteration, Upright: p.Upright}, true
	for _, plane := range m.planes {
		m.live.Preview.Planes = append(m.live.Preview.Planes, clip(plane.Name, labelBytes))
	}
}

// Run sends updates in order until ctx ends.
func (f *Feed) Run(ctx context.Context, send func(Update)) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-f.wake:
		}
		var sent uint64
		for range burst {
			update, ok := f.next()
			if !ok {
				break
			}
			send(update)
			sent = update.Seq
			f.rouse()
		}
		time.Sleep(rest)
		for start := time.Now(); f.drawn.Load() < sent && time.Since(start) < patience; {
			time.Sleep(rest / 10)
		}
	}
}

// Acknowledge says that the page has drawn the updates up to seq.
func (f *Feed) Acknowledge(seq uint64) { f.drawn.Store(max(seq, f.drawn.Load())) }

// next returns the next update, or false if the page has everything.
func (f *Feed) next() (Update, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	job := &f.job
	if !job.newLive && !f.newUsage && len(f.changed)+job.lines.unsent+job.points.unsent == 0 {
		return Update{}, false
	}
	f.seq++
	update := Update{Seq: f.seq, JobID: job.id, Changed: f.changed}
	if live := job.live; job.newLive {
		update.Live = &live
	}
	if f.newUsage {
		update.Usage = f.usage
	}
	f.changed, f.newUsage, job.newLive = nil, false, false

	const listNames = len(`,"lines":[],"points":[]`)
	room := MaxUpdateBytes - jsonSize(update) - listNames
	// Lines and points take turns at going first, so that a flood of one cannot starve the other.
	if f.seq%2 == 0 {
		update.Points = job.points.take(&room)
	}
	update.Lines = job.lines.take(&room)
	update.Points = append(update.Points, job.points.take(&room)...)
	return update, true
}

// Snapshot returns all that is kept. Updates with a higher Seq continue it.
func (f *Feed) Snapshot() Update {
	f.mu.Lock()
	defer f.mu.Unlock()
	live := f.job.live
	return Update{
		Seq: f.seq, JobID: f.job.id, Live: &live, Usage: f.usage,
		Lines: slices.Clone(f.job.lines.items), Points: slices.Clone(f.job.points.items),
	}
}

// Plane returns a plane of the newest preview.
func (f *Feed) Plane(index int) (event.Plane, bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if index < 0 || index >= len(f.job.planes) {
		return event.Plane{}, false
	}
	return f.job.planes[index], true
}

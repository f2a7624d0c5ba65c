package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"forge-studio/internal/event"
	"forge-studio/internal/history"
)

// maxBars keeps a module that makes a bar for each slice from filling the screen.
const maxBars = 6

// display shows one job's events: lines always, and progress bars on a terminal.
type display struct {
	out      io.Writer
	terminal bool
	// progress lives from a stage's first bar to its next change of state.
	progress *mpb.Progress
	bars     map[string]*mpb.Bar
	begun    map[int]bool
}

func newDisplay(out io.Writer) *display {
	file, isFile := out.(*os.File)
	return &display{out: out, terminal: isFile && isTerminal(file), begun: map[int]bool{}}
}

func (d *display) show(e event.Event) {
	switch {
	case e.State != nil:
		d.endBars()
		d.showState(e.Stage, *e.State)
	case e.Progress != nil && d.terminal:
		d.showProgress(*e.Progress)
	case e.Log != nil && e.Log.Level != event.Debug && !e.Log.Failure:
		prefix := ""
		if e.Log.Level != event.Info {
			prefix = strings.Replace(string(e.Log.Level), "warn", "warning", 1) + ": "
		}
		d.printf("    %s%s\n", prefix, e.Log.Message)
	}
}

func (d *display) printf(format string, args ...any) {
	out := d.out
	if d.progress != nil {
		out = d.progress // prints above the bars
	}
	fmt.Fprint(out, printable(fmt.Sprintf(format, args...)))
}

func (d *display) showState(stage int, state event.State) {
	switch history.Status(state.Status) {
	case history.StageRunning:
		if !d.begun[stage] {
			d.begun[stage] = true
			d.printf("%d. %s (%s)\n", stage+1, state.Name, state.Reason)
		}
	case history.StageComplete:
		d.printf("    done in %.2f s\n", state.Seconds)
	case history.StageCached:
		d.printf("%d. %s: from the cache\n", stage+1, state.Name)
	case history.StageSkipped:
		d.printf("%d. %s: %s\n", stage+1, state.Name, state.Reason)
	}
}

func (d *display) showProgress(p event.Progress) {
	const steps = 1000
	bar := d.bars[p.ID]
	if bar == nil && !p.Done && p.Total > 0 && len(d.bars) < maxBars {
		if d.progress == nil {
			d.progress, d.bars = mpb.New(mpb.WithOutput(d.out), mpb.WithWidth(40)), map[string]*mpb.Bar{}
		}
		bar = d.progress.AddBar(steps+1, mpb.BarRemoveOnComplete(),
			mpb.PrependDecorators(decor.Name("    "+printable(p.Label)+" ")),
			mpb.AppendDecorators(decor.Percentage(), decor.Name("  "), decor.AverageETA(decor.ET_STYLE_GO)))
		d.bars[p.ID] = bar
	}
	switch {
	case bar == nil:
	case p.Done:
		bar.Abort(true)
		delete(d.bars, p.ID)
	case p.Total > 0:
		bar.SetCurrent(int64(min(max(p.Current/p.Total, 0), 1) * steps))
	}
}

func (d *display) endBars() {
	if d.progress == nil {
		return
	}
	for _, bar := range d.bars {
		bar.Abort(true)
	}
	d.progress.Wait()
	d.progress, d.bars = nil, nil
}

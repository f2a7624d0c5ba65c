package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"forge-studio/internal/batch"
)

// followBatch prints a line for each file that ends, and asks at gates, until the queue stops.
func (a *app) followBatch(ctx context.Context, queue *batch.Queue, changes <-chan struct{}) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	gates, stopped := make(chan string), make(chan struct{})
	go a.reviewGates(ctx, gates)
	go func() {
		defer close(stopped)
		queue.Wait()
	}()
	first := queue.View(0, 0)
	fmt.Fprintf(a.errOut, "%d files in the queue\n", first.Total)
	if first.Note != "" {
		fmt.Fprintln(a.errOut, strings.Replace(first.Note, "begin it anew", "give --anew", 1))
	}
	for _, folder := range first.Config.Watch {
		fmt.Fprintf(a.errOut, "Watching %s; Ctrl-C stops\n", printable(folder))
	}
	shown, fault := map[int]batch.Status{}, ""
	for running := true; running; {
		select {
		case <-stopped:
			running = false
		case <-changes:
		}
		view := queue.View(0, -1)
		if view.Error != fault && view.Error != "" && view.State == batch.StateRunning {
			fmt.Fprintln(a.errOut, "warning:", printable(view.Error))
		}
		fault = view.Error
		a.showItems(view, shown, func(jobID string) {
			go func() {
				select {
				case gates <- jobID:
				case <-ctx.Done():
				}
			}()
		})
		select { // a large queue is not worth reading more often
		case <-stopped:
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (a *app) showItems(view batch.View, shown map[int]batch.Status, gated func(jobID string)) {
	ended := 0
	for _, item := range view.Items {
		if shown[item.ID] == item.Status && (item.Status == batch.Done || item.Status == batch.Failed) {
			ended++
		}
	}
	for _, item := range view.Items {
		if shown[item.ID] == item.Status {
			continue
		}
		switch shown[item.ID] = item.Status; item.Status {
		case batch.Gated:
			gated(item.Job.ID)
		case batch.Done, batch.Failed:
			ended++
			fmt.Fprintf(a.errOut, "[%d/%d] %s %s\n", ended, view.Total, item.Status, printable(item.Path))
			if reason, _, _ := strings.Cut(item.Error, "\n"); reason != "" {
				fmt.Fprintln(a.errOut, "   ", printable(reason))
			}
		}
	}
}

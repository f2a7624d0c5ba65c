package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"strconv"

	"github.com/spf13/cobra"

	"forge-studio/internal/batch"
	"forge-studio/internal/batch/slurm"
	"forge-studio/internal/event"
	"forge-studio/internal/typed"
)

type batchFlags struct {
	runFlags
	config      batch.Config
	watch, anew bool
	settle      string
}

func (a *app) batchCommand() *cobra.Command {
	var f batchFlags
	cmd := &cobra.Command{Use: "batch PATH...", Short: "Run many scans, here or on a Slurm cluster", Args: takes(1, math.MaxInt),
		Long: "Run files, and the scans below folders. One bad file fails alone. The same command again resumes the batch:\n" +
			"finished files are not computed again, and failed ones are tried again.",
		Example: "  forge-studio batch study/ --output results --jobs 4\n  forge-studio batch /scanner/export --output results --watch",
		RunE:    func(cmd *cobra.Command, args []string) error { return a.batch(cmd, &f, args) }}
	flags := cmd.Flags()
	f.add(flags)
	flags.StringVar(&f.config.Glob, "glob", batch.DefaultGlob, "`PATTERNS` for the names of files in folders")
	flags.IntVarP(&f.config.Jobs, "jobs", "j", 1, "run `N` jobs at once")
	flags.BoolVar(&f.watch, "watch", false, "keep watching the folders, and run each scan that arrives")
	flags.StringVar(&f.settle, "settle", batch.DefaultSettle.String(), "a watched file must stay unchanged for this `DURATION`")
	flags.BoolVar(&f.config.Slurm, "slurm", false, "run as a Slurm job array, with the settings slurm.*")
	flags.BoolVar(&f.anew, "anew", false, "run every file again, instead of resuming")
	return cmd
}

func (a *app) batch(cmd *cobra.Command, f *batchFlags, paths []string) error {
	request, err := f.parse(cmd.Flags())
	settle, settleErr := typed.Duration(f.settle)
	if err = errors.Join(err, settleErr); err != nil {
		return err
	}
	if f.config.Jobs < 1 {
		return errors.New("--jobs must be 1 or more")
	}
	config := f.config
	config.Workflow, config.OutputDir, config.Options = request.Workflow, request.OutputDir, request.Options
	config.Unattended, config.SettleSeconds = request.Unattended, settle.Seconds()

	changes, interrupt := make(chan struct{}, 1), make(chan os.Signal, 1)
	defer a.studio.Subscribe(func(e event.Event) {
		if e.Kind == event.KindBatch {
			select {
			case changes <- struct{}{}:
			default:
			}
		}
	})()
	signal.Notify(interrupt, os.Interrupt)
	queue, err := a.studio.RunBatch(paths, config, f.watch, f.anew)
	if installed, installErr := a.offerEnvironment(cmd.Context(), err, f.install); installed {
		queue, err = a.studio.RunBatch(paths, config, f.watch, f.anew)
	} else if installErr != nil {
		err = installErr
	}
	if err != nil {
		return err
	}
	defer context.AfterFunc(cmd.Context(), func() { stopBatch(queue, interrupt) })()
	a.followBatch(cmd.Context(), queue, changes)
	return a.summarise(cmd.Context(), queue)
}

// stopBatch cancels on Ctrl-C. Any other signal, such as a closed terminal, leaves Slurm's tasks running.
func stopBatch(queue *batch.Queue, interrupt chan os.Signal) {
	signal.Stop(interrupt) // waits until a signal that is on its way has arrived
	if len(interrupt) > 0 {
		queue.Cancel()
	} else {
		queue.Close()
	}
}

func (a *app) summarise(ctx context.Context, queue *batch.Queue) error {
	view := queue.View(0, -1)
	succeeded, failed := view.Counts[batch.Done], view.Counts[batch.Failed]
	jobs := []jobDocument{}
	for _, item := range view.Items {
		if a.json && (item.Status == batch.Done || item.Status == batch.Failed || item.Status == batch.Cancelled) {
			jobs = append(jobs, documentOf(item.Record()))
		}
	}
	err := a.print(map[string]any{"succeeded": succeeded, "failed": failed, "jobs": jobs, "csv_path": view.CSVPath, "html_path": view.HTMLPath}, func() {
		fmt.Fprintf(a.out, "%d succeeded, %d failed\n%s\n%s\n", succeeded, failed, view.CSVPath, view.HTMLPath)
	})
	switch {
	case view.Error != "":
		return &exitError{exitFailed, errors.New(view.Error)}
	case ctx.Err() != nil && queue.OnCluster():
		return &exitError{exitCancelled, errors.New("stopped following; the tasks go on, and the same command picks them up")}
	case ctx.Err() != nil:
		return &exitError{exitCancelled, errors.New("the batch was stopped; the same command resumes it")}
	case failed > 0:
		return &exitError{status: exitFailed}
	}
	return err
}

func (a *app) batchTaskCommand() *cobra.Command {
	return &cobra.Command{Use: "batch-task QUEUE ARRAY INDEX", Hidden: true, Short: "Run one task of a Slurm array", Args: takes(3, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			index, err := strconv.Atoi(args[2])
			if err != nil {
				return err
			}
			defer a.studio.Subscribe(newDisplay(a.errOut).show)()
			if err := a.studio.RunBatchTask(cmd.Context(), args[0], slurm.Task{Array: args[1], Index: index}); err != nil {
				return &exitError{exitFailed, err}
			}
			return nil
		}}
}

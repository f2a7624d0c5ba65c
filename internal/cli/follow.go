package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/settings"
)

// jobDocument is a job as --json prints it.
type jobDocument struct {
	JobID       string          `json:"job_id"`
	State       history.State   `json:"state"`
	WorkflowID  string          `json:"workflow_id"`
	InputPath   string          `json:"input_path"`
	JobDir      string          `json:"job_dir"`
	OutputPaths []string        `json:"output_paths"`
	Error       string          `json:"error"`
	Stages      []stageDocument `json:"stages"`
}

type stageDocument struct {
	Name        string         `json:"name"`
	Status      history.Status `json:"status"`
	Seconds     float64        `json:"seconds"`
	Reason      string         `json:"reason"`
	OutputPaths []string       `json:"output_paths"`
}

func documentOf(r history.Record) jobDocument {
	doc := jobDocument{JobID: r.JobID, State: r.State, WorkflowID: r.WorkflowID, InputPath: r.InputPath, JobDir: r.JobDir,
		OutputPaths: append([]string{}, r.OutputPaths...), Error: r.Error, Stages: []stageDocument{}}
	for _, s := range r.Stages {
		if s.Published != nil {
			s.OutputPaths = s.Published
		}
		doc.Stages = append(doc.Stages, stageDocument{Name: s.Name, Status: s.Status, Seconds: s.Seconds, Reason: s.Reason, OutputPaths: append([]string{}, s.OutputPaths...)})
	}
	return doc
}

// follow starts a job, shows it until it ends, and prints its results.
func (a *app) follow(ctx context.Context, input string, start func() (history.Record, error)) error {
	gates := make(chan string, 1)
	display := newDisplay(a.errOut)
	defer a.studio.Subscribe(func(e event.Event) {
		display.show(e)
		if e.State != nil && e.State.Status == string(history.StageGated) {
			gates <- e.JobID
		}
	})()
	defer context.AfterFunc(ctx, a.studio.Close)()
	record, err := start()
	if err != nil {
		_ = a.print(documentOf(history.Record{State: history.Failed, InputPath: settings.AbsolutePath(input), Error: err.Error()}), func() {})
		return err
	}
	if record.State == history.Running || a.studio.ActiveJob() != nil {
		reviews, stop := context.WithCancel(ctx)
		go a.reviewGates(reviews, gates)
		record, err = a.studio.Wait()
		stop()
	}
	printErr := a.print(documentOf(record), func() {
		for _, path := range record.OutputPaths {
			fmt.Fprintln(a.out, path)
		}
	})
	if err == nil {
		return printErr
	}
	if _, unfit := errors.AsType[*backend.InputError](err); unfit {
		return err
	}
	status := exitFailed
	if record.State == history.Cancelled {
		status = exitCancelled
	}
	return &exitError{status, fmt.Errorf("%w\nTo go on from there: forge-studio resume %.8s", err, record.JobID)}
}

// reviewGates asks about each job whose id comes in, until ctx ends.
func (a *app) reviewGates(ctx context.Context, gates <-chan string) {
	for {
		select {
		case <-ctx.Done():
			return
		case id := <-gates:
			if record, err := a.studio.Job(id); err == nil {
				a.review(ctx, record)
			}
		}
	}
}

func (a *app) review(ctx context.Context, record history.Record) {
	question := "[a]pprove, [r]eject or [s]kip?"
	if gate := record.WaitingGate(); gate != nil && gate.MaskPath != "" {
		fmt.Fprintf(a.errOut, "Review %s\n", printable(gate.MaskPath))
		if gate.AllowEdit {
			question = "[a]pprove, [r]eject, [s]kip, or the path of an edited mask:"
		}
	}
	for {
		answer, answered := a.ask(ctx, question)
		if !answered {
			_ = a.studio.Cancel(record.JobID)
			return
		}
		if answer == "" {
			continue
		}
		decision := job.Decision{Action: job.Approve, EditedPath: settings.AbsolutePath(answer)}
		for _, action := range []job.Action{job.Approve, job.Reject, job.Skip} {
			if strings.HasPrefix(string(action), strings.ToLower(answer)) {
				decision = job.Decision{Action: action}
			}
		}
		err := a.studio.Decide(record.JobID, decision)
		if err == nil {
			return
		}
		fmt.Fprintln(a.errOut, printable(err.Error()))
	}
}

package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"forge-studio/internal/cache"
	"forge-studio/internal/history"
)

// Action is an answer to a gate.
type Action string

// The answers. Auto approves the result unseen, so it will not pass for reviewed in the cache.
const (
	Approve Action = "approve"
	Reject  Action = "reject"
	Skip    Action = "skip"
	Auto    Action = "auto"

	approveEdited Action = "edit"
)

// Decision answers a gate. EditedPath, with Approve, is a NIfTI that takes the mask's place.
type Decision struct {
	Action     Action `json:"action"`
	EditedPath string `json:"edited_path"`
}

const (
	outcomeAutomatic = "automatic"
	outcomeSkipped   = "skipped"
)

var outcomes = map[Action]string{Approve: "approved", approveEdited: "edited", Auto: outcomeAutomatic, Skip: outcomeSkipped, Reject: "rejected"}

// ErrNeedsReview is the error of an unattended job that reaches a gate.
var ErrNeedsReview = errors.New("it waits for a review, and there is no terminal to ask on; give --auto-approve, or resume the job in a terminal or the window")

func (j *Job) approvesItself(st *stage) bool { return st.AutoApprove || j.spec.Options.AutoApprove }

// AtGate reports whether the job waits for Decide.
func (j *Job) AtGate() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.decision != nil
}

// Decide answers the gate that the job waits at. After an error the gate still waits.
func (j *Job) Decide(d Decision) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.decision == nil {
		return errors.New("the job is not waiting for a decision")
	}
	if !slices.Contains([]Action{Approve, Reject, Skip, Auto}, d.Action) {
		return fmt.Errorf("%q is not approve, reject, skip or auto", d.Action)
	}
	if gate := j.record.Stages[j.current].Gate; d.Action == Approve && d.EditedPath != "" {
		if !gate.AllowEdit {
			return errors.New("this stage does not allow its result to be edited")
		}
		if err := j.env.Images.ReplaceMask(gate.MaskPath, d.EditedPath); err != nil {
			return err
		}
		d.Action = approveEdited
	}
	j.decision <- d.Action
	j.decision = nil
	return nil
}

// holdAtGate waits for the answer, and returns the outcome. It may point an output at a copy.
func (j *Job) holdAtGate(ctx context.Context, st *stage, outputs []cache.Output, inputs []string) (string, error) {
	gate, err := j.gateFor(st, outputs, inputs)
	if err != nil {
		return "", err
	}
	action := Auto
	if !j.approvesItself(st) {
		if action, err = j.ask(ctx, st, gate); err != nil {
			return "", err
		}
	}
	gate.Outcome = outcomes[action]
	_ = j.change(st.index, false, func(s *history.Stage) { s.Gate = &gate })
	if action == Reject {
		return "", errors.New("the result was rejected")
	}
	return gate.Outcome, nil
}

func (j *Job) ask(ctx context.Context, st *stage, gate history.Gate) (Action, error) {
	if j.spec.Unattended {
		return "", ErrNeedsReview
	}
	decision := make(chan Action, 1)
	defer func() {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.decision = nil
	}()
	if err := j.change(st.index, true, func(s *history.Stage) {
		s.Status, s.Gate, s.Deadline, j.decision = history.StageGated, &gate, nil, decision
	}); err != nil {
		return "", err
	}
	comeBack := func(context.Context) error { return nil }
	if j.spec.StepAside != nil {
		j.closeBackends()
		comeBack = j.spec.StepAside()
	}
	select {
	case action := <-decision:
		_ = j.change(st.index, false, func(s *history.Stage) { s.Status = history.StageRunning })
		return action, comeBack(ctx)
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (j *Job) gateFor(st *stage, outputs []cache.Output, inputs []string) (history.Gate, error) {
	record := j.Record()
	dir := record.Stages[st.index].Dir
	paths := outputPaths(outputs, inputs, dir)
	mask := firstImage(paths, "_brain_mask", "mask", "")
	around := slices.Concat(paths, inputs)
	for _, earlier := range slices.Backward(record.Stages[:st.index]) {
		around = append(around, earlier.OutputPaths...)
	}
	around = slices.DeleteFunc(around, func(path string) bool { return path == mask })
	gate := history.Gate{MaskPath: mask, BackgroundPath: firstImage(around, "overlay", "t2stack", "mag", ""), AllowEdit: st.AllowManualEdit && mask != ""}
	if at := slices.Index(paths, mask); gate.AllowEdit && outputs[at].Path == "" { // an edit must not reach the stage's input
		name, err := copyIn(mask, dir)
		if err != nil {
			return gate, err
		}
		outputs[at], gate.MaskPath = cache.Output{Path: name}, filepath.Join(dir, name)
	}
	return gate, nil
}

// firstImage returns the first image whose name holds the first word that any name holds.
func firstImage(paths []string, words ...string) string {
	for _, word := range words {
		for _, path := range paths {
			if isImage(path) && strings.Contains(strings.ToLower(filepath.Base(path)), word) {
				return path
			}
		}
	}
	return ""
}

// skipAtGate deletes the stage's result, so that no later module finds it and takes it for approved.
func (j *Job) skipAtGate(st *stage) error {
	if err := os.RemoveAll(j.stageRecord(st.index).Dir); err != nil {
		return err
	}
	return j.change(st.index, true, func(s *history.Stage) {
		s.Status, s.Reason, s.Seconds = history.StageSkipped, "skipped at its gate", time.Since(*s.StartedAt).Seconds()
		s.Gate = &history.Gate{Outcome: outcomeSkipped}
	})
}

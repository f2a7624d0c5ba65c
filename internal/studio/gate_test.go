package studio_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"forge-studio/internal/history"
	"forge-studio/internal/job"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
	"forge-studio/internal/volume/nifti"
)

func maskLab(t *testing.T) *lab {
	l := newLab(t)
	l.request.InputPath, l.request.Workflow = scanFile(t, "vd-oblique"), "brain-mask"
	return l
}

func (l *lab) decide(action job.Action, edited string) {
	l.Helper()
	testtool.Must(l, l.Decide(l.ActiveJob().JobID, job.Decision{Action: action, EditedPath: edited}))
}

func voxelsInside(t *testing.T, record history.Record) (inside []int) {
	image, err := nifti.Read(record.OutputPaths[0])
	testtool.Must(t, err)
	for i, value := range image.Data {
		if value != 0 {
			inside = append(inside, i)
		}
	}
	return inside
}

func TestEditedMaskReachesTheNextStageAndTheCache(t *testing.T) {
	l := maskLab(t)
	id := l.start()
	gate := l.awaitGate()
	l.wantIn(gate.MaskPath+gate.BackgroundPath, "_brain_mask", "_mag.nii")
	mask, err := nifti.Read(gate.MaskPath)
	testtool.Must(t, err)
	clear(mask.Data)
	mask.Data[400], mask.Data[1200] = 1, 1

	mask.Affine[0][0] *= -1
	testtool.Must(t, nifti.WriteMask(l.path("mirrored.nii"), mask))
	if err := l.Decide(id, job.Decision{Action: job.Approve, EditedPath: l.path("mirrored.nii")}); err == nil {
		t.Fatal("a mirrored mask was taken")
	}
	mask.Affine[0][0] *= -1
	testtool.Must(t, nifti.WriteMask(l.path("edited.nii.gz"), mask))
	l.decide(job.Approve, l.path("edited.nii.gz"))
	for _, record := range []history.Record{l.finish(), l.run("cached cached cached", "")} {
		if got := voxelsInside(t, record); !slices.Equal(got, []int{400, 1200}) {
			t.Errorf("voxels inside = %v", got)
		}
	}
}

func TestAutomaticApprovalNeverSatisfiesAReview(t *testing.T) {
	l := maskLab(t)
	l.request.Options.AutoApprove = true
	l.run("complete complete complete", "")
	l.run("cached cached cached", "")
	l.request.Options.AutoApprove = false
	for range 2 { // nor does the banner's Auto-approve
		l.start()
		l.awaitGate()
		l.decide(job.Auto, "")
		l.want(l.finish(), "cached complete cached", "")
	}
	l.request.Unattended = true
	l.start()
	if _, err := l.Wait(); !errors.Is(err, job.ErrNeedsReview) {
		t.Errorf("error = %v", err)
	}
}

func TestRejectFailsAndSkipPassesTheInputsOn(t *testing.T) {
	l := maskLab(t)
	id := l.start()
	l.awaitGate()
	l.decide(job.Reject, "")
	record, _ := l.Wait()
	l.wantIn(l.want(record, "complete failed pending", "").Error, "rejected")
	_, err := l.Resume(id, studio.Again{})
	testtool.Must(t, err)
	gate := l.awaitGate()
	l.decide(job.Skip, "")
	if inside := voxelsInside(t, l.want(l.finish(), "complete skipped complete", "")); len(inside) != 32*24*3 {
		t.Errorf("%d voxels are left without a mask", len(inside))
	}
	if _, err := os.Stat(gate.MaskPath); err == nil {
		t.Error("the skipped mask is still there for later modules to find")
	}
}

func TestGateRunsItsOwnModule(t *testing.T) {
	l := newLab(t)
	l.module("masker", "", `forge_param(config, "auto_method")`)
	l.workflow("{name: Mask, type: interactive, backend: python, module: masker, auto_method: otsu, auto_approve: yes}")
	l.run("complete", "in otsu")
}

// Whatever stages do and users answer, a job's stages finish in order, and what is on disk agrees.
func TestJobStateMachine(t *testing.T) {
	l := newLab(t)
	l.write("step.sh", "#!/bin/sh\n[ \"$1\" = fail ] && exit 1\n{ cat \"$3\"; printf ' %s' \"$2\"; } > out.txt\n")
	rapid.Check(t, func(rt *rapid.T) {
		kinds := rapid.SliceOfN(rapid.SampledFrom([]string{"pass", "pass", "gate", "gate", "off", "fail"}), 0, 3).Draw(rt, "stages")
		kinds = append([]string{"pass"}, kinds...)
		var stages []string
		for i, kind := range kinds {
			keys := withType(map[string][]string{"gate": {"type: interactive"}, "off": {"enabled: false"}}[kind])
			stages = append(stages, fmt.Sprintf(`{name: S, %s, backend: command, steps: [{id: s%d, module: step.sh, args: [%s, %d, "{input}"]}]}`, strings.Join(keys, ", "), i, kind, i))
		}
		l.workflow(stages...)
		l.request.Options.NoCache = rapid.Bool().Draw(rt, "no cache")
		id := l.start()
		for resumes := 0; ; resumes++ {
			record := drive(l, rt, id)
			checkRecord(rt, record)
			if saved, err := history.Load(record.JobDir); err != nil || saved.State != record.State || !slices.Equal(saved.OutputPaths, record.OutputPaths) {
				rt.Fatalf("job.json says %s (%v), and the job %s", saved.State, err, record.State)
			}
			if record.State == history.Completed || resumes == 2 {
				return
			}
			_, err := l.Resume(id, studio.Again{})
			testtool.Must(t, err)
		}
	})
}

func drive(l *lab, rt *rapid.T, id string) history.Record {
	answers := rapid.SliceOfN(rapid.SampledFrom([]job.Action{job.Approve, job.Auto, job.Skip, job.Reject, "cancel"}), 4, 4).Draw(rt, "answers")
	testtool.Eventually(l, "the job ends", func() bool {
		record := l.ActiveJob()
		if i := slices.IndexFunc(record.Stages, func(s history.Stage) bool { return s.Status == history.StageGated }); i >= 0 {
			if answers[i] == "cancel" {
				_ = l.Cancel(id)
			} else {
				_ = l.Decide(id, job.Decision{Action: answers[i]})
			}
		}
		return record.State != history.Running
	})
	record, _ := l.Wait()
	return record
}

func checkRecord(rt *rapid.T, record history.Record) {
	text, stopped := "in", false
	for i, s := range record.Stages {
		if s.Status == history.StageRunning || s.Status == history.StageGated || stopped && s.Status != history.StagePending {
			rt.Fatalf("stage %d of a %s job is %s", i, record.State, s.Status)
		}
		if stopped = stopped || !s.Status.Finished(); !stopped && s.Status != history.StageSkipped {
			text += fmt.Sprint(" ", i)
			if got, _ := os.ReadFile(filepath.Join(s.Dir, "out.txt")); string(got) != text {
				rt.Fatalf("stage %d holds %q, want %q", i, got, text)
			}
		}
	}
	if completed := record.State == history.Completed; completed == stopped || completed != (record.Error == "") || completed != (len(record.OutputPaths) > 0) {
		rt.Fatalf("the job is %s with the error %q and outputs %q", record.State, record.Error, record.OutputPaths)
	}
}

package studio_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
	"forge-studio/internal/volume/nifti"
)

func TestOneJobAtATimeAndCancel(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.module("second", awaitingGo, "2")
	id := l.start()
	l.awaitWaiting()
	if _, err := l.Start(l.request); !errors.Is(err, studio.ErrJobAlreadyRunning) || !strings.HasPrefix(err.Error(), "JOB_ALREADY_RUNNING") {
		t.Errorf("a second job gave %v", err)
	}
	if err := l.DeleteJob(id); err == nil {
		t.Error("a running job was deleted")
	}
	testtool.Must(t, l.Cancel(id))
	if record, _ := l.Wait(); l.want(record, "complete pending", "").State != history.Cancelled {
		t.Errorf("state = %s", record.State)
	}
	l.module("second", "", "'edited'")
	l.write("signals/go", "")
	_, err := l.Resume(id[:8], studio.Again{})
	testtool.Must(t, err)
	l.want(l.finish(), "complete complete", "in 0.01 2")
}

func TestRetryRunsTheMendedScriptInsideTheJob(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.module("second", "", "1 / 0")
	id := l.start()
	failed, err := l.Wait()
	l.wantIn(err.Error(), "ZeroDivisionError", l.path("second.py")+`", line 9`)
	l.want(failed, "complete failed", "")
	l.module("second", "", "'mended'")
	_, err = l.Resume(id, studio.Again{})
	testtool.Must(t, err)
	record := l.want(l.finish(), "complete complete", "in 0.01 mended")
	if record.JobDir != failed.JobDir || !record.Stages[0].StartedAt.Equal(*failed.Stages[0].StartedAt) {
		t.Errorf("the retry did not go on in the same job")
	}
	events, err := l.JobEvents(id, 0)
	for i, e := range events {
		if err != nil || e.Seq != uint64(i+1) {
			t.Fatalf("event %d has the number %d (%v)", i+1, e.Seq, err)
		}
	}
}

func TestResumeTrustsNeitherAChangedStageNorAChangedInput(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.request.Options.NoCache = true
	l.module("second", "", "1 / 0")
	id := l.start()
	failed, _ := l.Wait()
	l.module("second", "", "2")
	l.write("data/input.txt", "other")
	if _, err := l.Resume(id, studio.Again{}); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("resuming on a changed input gave %v", err)
	}
	l.write("data/input.txt", "in")
	testtool.Write(t, failed.Stages[0].OutputPaths[0], "spoilt")
	_, err := l.Resume(id, studio.Again{})
	testtool.Must(t, err)
	l.want(l.finish(), "complete complete", "in 0.01 2")
}

func TestTimeoutCanBeExtended(t *testing.T) {
	l := newLab(t)
	l.module("first", awaitingGo, "1")
	l.workflow(stage("first", "timeout: 0.2"))
	id := l.start()
	record, _ := l.Wait()
	l.wantIn(l.want(record, "timed_out", "").Error, "ran out of time")

	_, err := l.Resume(id, studio.Again{TimeoutSeconds: 3})
	testtool.Must(t, err)
	testtool.Eventually(t, "the limit is extended", func() bool { return l.ExtendTimeout(id, time.Hour) == nil })
	time.Sleep(3200 * time.Millisecond)
	l.write("signals/go", "")
	l.want(l.finish(), "complete", "in 1")
}

func TestOneCheckNamesAllThatIsMissing(t *testing.T) {
	l := newLab(t)
	testtool.Must(t, l.SetSetting("julia.path", l.path("no-julia")))
	l.write("there.jl", "")
	l.workflow(stage("hd-bet"), "{name: J, type: custom, backend: julia, steps: [{id: j, module: there}]}",
		"{name: C, type: custom, backend: command, steps: [{id: c, module: no-such-program}]}",
		"{name: F, type: custom, backend: forge, steps: [{id: f, module: forgeOscillateRecon}]}", stage("unused", "enabled: no"))
	_, err := l.Start(l.request)
	if err == nil || strings.Contains(err.Error(), "unused") {
		t.Fatalf("error = %v", err)
	}
	l.wantIn(err.Error(), "hd_bet.py", "julia.path", "no-such-program", "forgeOscillateRecon")
	if _, err := os.Stat(l.request.OutputDir); err == nil {
		t.Error("a job's folder was made")
	}
	if problems := l.Validate(t.Context(), l.request.Workflow); problems.Err() != nil || len(problems) != 4 || problems[0].Line != 6 {
		t.Errorf("validate gave %v", problems)
	}
}

func TestModulesAreSearchedInOrder(t *testing.T) {
	l := newLab(t)
	testtool.Must(t, l.SetSetting("modules.paths", l.path("extra")))
	l.workflow(stage("my-step"))
	l.request.Workflow = testtool.Write(t, l.path("pack/workflows/flow.yaml"), testtool.Read(t, l.path("flow.yaml")))
	for i, folder := range []string{l.path("extra"), l.Folders().Modules, l.path("pack/python"), l.path("pack/workflows/python"), l.path("pack/workflows")} {
		text := string(rune('a' + i))
		testtool.Write(t, filepath.Join(folder, "my_step.py"), "def run(p):\n    open('o', 'w').write('"+text+"')\n    return ['o']")
		l.run("complete", text)
	}
}

func TestDisabledStagesAndPassthrough(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.module("names", "", `[os.path.basename(p) for p in config["input_paths"]]`)
	l.workflow(stage("first", "passthrough_inputs: true"), stage("second", "enabled: false"),
		"{name: Off, type: custom, backend: python, steps: [{id: off, module: second, enabled: false}]}", stage("names"))
	record := l.run("complete skipped skipped complete", "in 0.01 ['first.txt', 'input.txt']")
	l.wantIn(record.OutputPaths[0], filepath.Join(record.JobDir, "stage_3_names"))
	l.request.Options.Enabled = map[int]bool{0: false, 1: true}
	l.run("skipped complete skipped complete", "in 0.01 ['second.txt']")
}

func TestOutputNamesResultsAndDropsIntermediates(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.workflow(stage("first", "output: {keep_intermediate: false}"), stage("second", `output: {filename_template: "{input_basename}_final.txt", subdirectory: kept}`))
	for _, statuses := range []string{"complete complete", "cached cached"} {
		record := l.run(statuses, "in 0.01 0.01")
		if want := filepath.Join(record.JobDir, "kept", "input_final.txt"); record.OutputPaths[0] != want {
			t.Errorf("output = %s, want %s", record.OutputPaths[0], want)
		}
		if _, err := os.Stat(filepath.Join(record.Stages[0].Dir, "first.txt")); err == nil || len(record.Stages[0].OutputPaths) > 0 {
			t.Error("the intermediate file was kept")
		}
	}
}

func TestOutputsFromElsewhereBecomeTheJobsOwn(t *testing.T) {
	l := newLab(t)
	l.write("pick.py", "import os\nfrom forge_studio import *\ndef run(p):\n    return [os.path.join(os.path.dirname(__file__), 'atlas.txt'), *forge_read_config(p)['input_paths']]")
	l.write("atlas.txt", "atlas")
	l.workflow(stage("pick"))
	for _, statuses := range []string{"complete", "cached"} {
		record := l.run(statuses, "atlas")
		if want := []string{filepath.Join(record.Stages[0].Dir, "atlas.txt"), l.request.InputPath}; !slices.Equal(record.OutputPaths, want) {
			t.Errorf("outputs = %q", record.OutputPaths)
		}
	}
}

func TestImageIsReportedOnceItIsWhole(t *testing.T) {
	l := newLab(t)
	whole := l.path("whole.nii")
	image, err := nifti.Read(filepath.Join(filepath.Dir(scanFile(t, "plain")), "truth.nii.gz"))
	testtool.Must(t, errors.Join(err, nifti.Write(whole, image)))
	l.module("first", `data = open(os.path.join(HERE, "whole.nii"), "rb").read()
    open("half.nii", "wb").write(data[:500]); open("a.nii", "wb").write(data)
    `+awaitingGo, "1")
	l.workflow(stage("first"))
	l.start()
	files := func(e event.Event) bool { return e.File != nil }
	testtool.Eventually(t, "an image is reported in mid-stage", func() bool { return l.count(files) > 0 })
	l.write("signals/go", "")
	l.finish()
	if n := l.count(func(e event.Event) bool { return files(e) && filepath.Base(e.File.Path) == "a.nii" }); n != 1 || l.count(files) != 1 {
		t.Errorf("%d images were reported", l.count(files))
	}
}

func TestHistoryRerunAndDelete(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.request.Options.Values = map[string]any{"second.gain": 5}
	first := l.run("complete complete", "in 0.01 5.0")
	testtool.Must(t, os.Remove(l.path("flow.yaml")))
	l.open()
	_, err := l.Rerun(first.JobID, studio.Again{})
	testtool.Must(t, err)
	second := l.want(l.finish(), "cached cached", "in 0.01 5.0")
	if page, _ := l.History(history.Query{Search: "INPUT flow"}); page.Total != 2 || page.Jobs[0].JobID != second.JobID {
		t.Errorf("history = %+v", page)
	}
	testtool.Must(t, l.DeleteJob(first.JobID))
	if page, _ := l.History(history.Query{}); page.Total != 1 {
		t.Errorf("history = %+v", page)
	}
	if _, err := os.Stat(first.JobDir); err == nil {
		t.Error("the folder is still there")
	}
}

func TestProtocolMatchGoesBeforeSampling(t *testing.T) {
	l := newLab(t)
	for id, match := range map[string]string{"low": "{patterns: [SIM*], priority: 1}", "high": `{patterns: [x, "*ulated"], priority: 5}`, "no": "{patterns: [mprage]}"} {
		_, err := l.SaveWorkflow("{schema_version: 1, id: "+id+", name: N, version: 1, protocol_match: "+match+", stages: ["+stage("a")+"]}", "")
		testtool.Must(t, err)
	}
	testtool.Write(t, filepath.Join(l.Folders().Workflows, "broken.YML"), "stages: [")
	for scan, last := range map[string]string{"vb-plain": "cartesian-fft", "radial": "noncartesian-sense"} {
		if info, err := l.Inspect(t.Context(), scanFile(t, scan), 0); err != nil || !slices.Equal(info.MatchedWorkflows, []string{"high", "low", last}) {
			t.Errorf("%s matched %v, %v", scan, info.MatchedWorkflows, err)
		}
	}
}

func TestBARTRunsAsACommand(t *testing.T) {
	l := newLab(t)
	l.workflow(`{name: Phantom, type: custom, backend: command, steps: [{id: make, module: bart, args: [phantom, -k, -x, "{size}", k], outputs: [k.cfl], params: {size: {type: int, default: 16}}}]}`,
		`{name: FFT, type: custom, backend: command, steps: [{id: fft, module: bart, args: [fft, -i, "3", "{input_stem}", "{output_dir}/image"], outputs: ["*.hdr"]}]}`)
	l.request.Options.Values = map[string]any{"make.size": 24}
	l.wantIn(testtool.Read(t, l.run("complete complete", "").OutputPaths[0]), "24 24 1")
}

func TestInstalledForgeBinaryGoesBeforeTheBuiltIn(t *testing.T) {
	l := newLab(t)
	for _, variant := range []string{"cpu", "cuda"} {
		l.write("forge/bin/"+variant+"/forgeSense", "#!/bin/sh\nshift 4\nfor s in 10 2; do printf '"+variant+" %s' \"$*\" > img_Slice${s}_mag.nii; done\n")
	}
	testtool.Must(t, errors.Join(l.SetSetting("forge.path", l.path("forge")), l.SetSetting("forge.variant", "CUDA")))
	l.request.InputPath = scanFile(t, "radial")
	l.workflow(`{name: R, type: reconstruction, backend: forge, steps: [{id: a, module: forgeSense, params: {beta: {type: float, default: 1e-3, flag: -B}}},
    {id: b, module: field_correction, params: {size: {type: int_array, default: [2, 3]}, map: {type: string, default: ""}}}]}`)
	l.wantIn(l.run("complete", "cuda --no-tui -B 0.001 --size 2 3").OutputPaths[0], "img_Slice2_mag.nii")
	testtool.Must(t, l.SetSetting("forge.variant", "metal"))
	l.run("complete", "cpu --no-tui -B 0.001 --size 2 3")
}

func TestMissingRequirementsAreNamedAndInstalled(t *testing.T) {
	l := newLab(t)
	testtool.Python(t, "-c", `import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as z:
    z.writestr("gadget.py", "VERSION = 2")
    z.writestr("gadget-2.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: gadget\nVersion: 2.0\n")
    z.writestr("gadget-2.0.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
    z.writestr("gadget-2.0.dist-info/RECORD", "")`, l.write("wheels/gadget-2.0-py3-none-any.whl", ""))
	l.write("requirements.txt", "--no-index\n--find-links wheels\nnumpy>=1  # there\ngadget>=2\nwinonly; sys_platform == 'win32'\n")
	l.module("first", "import gadget", "gadget.VERSION")
	l.workflow(stage("first"))
	l.write("flow.yaml", testtool.Read(t, l.path("flow.yaml"))+"python_requirements: requirements.txt\n")
	_, err := l.Start(l.request)
	lacking, ok := errors.AsType[*studio.RequirementsError](err)
	if !ok || !slices.Equal(lacking.Missing, []string{"gadget>=2"}) {
		t.Fatalf("error = %v", err)
	}
	testtool.Must(t, l.CreateEnvironment(t.Context(), lacking.Workflow, func(string) {}))
	l.run("complete", "in 2")
}

func TestBundledCardsRun(t *testing.T) {
	for _, id := range []string{"normalise-image", "smooth-image", "mean-image"} {
		t.Run(id, func(t *testing.T) {
			l := newLab(t)
			if id == "mean-image" && l.DetectTool(t.Context(), "julia").Problem != "" {
				t.Skip("Julia is not installed, and Debian has no package of it")
			}
			var stages []string
			for _, name := range []string{"cartesian-fft", id} {
				for _, card := range l.Palette() {
					if card.ID == name {
						stages = append(stages, strings.ReplaceAll(card.YAML, "\n", "\n    "))
					}
				}
			}
			l.workflow(stages...)
			l.request.InputPath = scanFile(t, "vd-oblique")
			record := l.run("complete complete", "")
			before, _ := nifti.Read(record.Stages[0].OutputPaths[0])
			after, err := nifti.Read(record.OutputPaths[0])
			testtool.Must(t, err)
			peak, peakBefore := slices.Max(after.Data), slices.Max(before.Data)
			right := map[string]bool{"normalise-image": peak >= 1 && peak < 1.3, "smooth-image": peak < peakBefore && peak > peakBefore/2, "mean-image": peak == peakBefore}
			if !right[id] || after.Shape != before.Shape || after.Affine != before.Affine {
				t.Errorf("peak %g -> %g, shape %v -> %v", peakBefore, peak, before.Shape, after.Shape)
			}
		})
	}
}

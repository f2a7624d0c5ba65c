package studio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"forge-studio/internal/event"
	"forge-studio/internal/testtool"
)

func TestChangedParameterRerunsItsStageAndLaterOnes(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.run("complete complete", "in 0.01 0.01")
	l.request.Options.Values = map[string]any{"second.gain": "0,02"}
	plan, err := l.Plan(t.Context(), l.request)
	if err != nil || !plan.Stages[0].Cached || plan.Stages[1].Cached {
		t.Errorf("plan = %+v, %v", plan, err)
	}
	l.wantIn(l.run("cached complete", "in 0.01 0.02").Stages[1].Reason, "parameter gain: 0.01 -> 0.02")
	l.request.Options.Values = map[string]any{"first.gain": 2}
	l.wantIn(l.run("complete complete", "in 2.0 0.01").Stages[1].Reason, "an earlier stage changed")
}

func TestCachedJobStartsNoInterpreter(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.run("complete complete", "")
	l.write("flow.yaml", strings.ReplaceAll(testtool.Read(t, l.path("flow.yaml")), "type: float", "type: float, label: Gain"))
	l.run("cached cached", "in 0.01 0.01")
	if starts := l.count(func(e event.Event) bool { return e.Worker != nil && !e.Worker.Ready }); starts != 1 {
		t.Errorf("Python was started %d times for two jobs, one of them cached", starts)
	}
}

func TestEditedHelperRerunsItsStage(t *testing.T) {
	for name, use := range map[string]string{
		"import":         "import helper",
		"computed":       "import importlib; helper = importlib.import_module('hel' + 'per')",
		"package":        "from tools import helper",
		"another folder": "import sys; sys.path.insert(0, os.path.join(HERE, 'tools')); import helper",
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.chain()
			l.module("second", use, "helper.VALUE")
			file := "helper.py"
			if strings.Contains(use, "tools") {
				file = "tools/helper.py"
			}
			l.write(file, "VALUE = 1")
			l.run("complete complete", "in 0.01 1")
			l.run("cached cached", "")
			l.write(file, "VALUE = 2")
			l.wantIn(l.run("cached complete", "in 0.01 2").Stages[1].Reason, "helper.py changed")
		})
	}
}

func TestEditedMATLABHelperRerunsItsStage(t *testing.T) {
	l := newLab(t)
	l.write("uses.m", "function out = uses(p)\nc = forge_read_config(p); out = {[c.output_dir '/o.txt']};\nf = fopen(out{1}, 'w'); fprintf(f, '%d', helper()); fclose(f);\nend\n")
	l.write("private/helper.m", "function v = helper()\nv = 1;\nend\n")
	l.workflow("{name: M, type: custom, backend: runmat, steps: [{id: m, module: uses}]}")
	l.run("complete", "1")
	l.write("unused.m", "function unused()\nend\n")
	l.run("cached", "1")
	l.write("private/helper.m", "function v = helper()\nv = 2;\nend\n")
	l.wantIn(l.run("complete", "2").Stages[0].Reason, "private/helper.m changed")
}

func TestEditedLaterModuleLeavesEarlierStagesCached(t *testing.T) {
	l := newLab(t)
	l.chain()
	l.run("complete complete", "")
	l.module("second", "", `"new"`)
	l.wantIn(l.run("cached complete", "in 0.01 new").Stages[1].Reason, "second.py changed")
}

func TestDataBesideAModuleIsChecked(t *testing.T) {
	l := newLab(t)
	l.module("first", "", `open(os.path.join(HERE, "tab" + "le.csv")).read()`)
	l.workflow(stage("first"))
	l.write("table.csv", "1")
	l.run("complete", "in 1")
	l.run("cached", "in 1")
	l.write("table.csv", "2")
	l.wantIn(l.run("complete", "in 2").Stages[0].Reason, "table.csv changed")

	other := filepath.Join(t.TempDir(), "copy") // the same code beside other data
	for _, name := range []string{"first.py", "flow.yaml"} {
		testtool.Write(t, filepath.Join(other, name), testtool.Read(t, l.path(name)))
	}
	testtool.Write(t, filepath.Join(other, "table.csv"), "3")
	l.request.Workflow = filepath.Join(other, "flow.yaml")
	l.run("complete", "in 3")
}

func TestUpgradedPackageRerunsTheStage(t *testing.T) {
	l := newLab(t)
	venv := filepath.Join(t.TempDir(), "venv")
	testtool.Python(t, "-m", "venv", "--without-pip", venv)
	site, _ := filepath.Glob(filepath.Join(venv, "lib", "*", "site-packages"))
	install := func(version string) {
		testtool.Write(t, filepath.Join(site[0], "gadget", "__init__.py"), "VERSION = '"+version+"'")
		testtool.Write(t, filepath.Join(site[0], "gadget-"+version+".dist-info", "METADATA"), "")
	}
	install("1.0")
	testtool.Must(t, l.SetSetting("python.path", venv))
	l.module("first", "import gadget", "gadget.VERSION")
	l.workflow(stage("first"))
	l.run("complete", "in 1.0")
	l.run("cached", "")
	install("1.10")
	l.wantIn(l.run("complete", "in 1.10").Stages[0].Reason, "package gadget 1.0 changed")
}

func TestFileThatAParameterNamesCountsByContent(t *testing.T) {
	l := newLab(t)
	l.module("first", "", `open(forge_param(config, "table")).read()`)
	l.workflow("{name: A, type: custom, backend: python, steps: [{id: a, module: first, params: {table: {type: string, file_picker: true, default: t/table.csv}}}]}")
	l.write("t/table.csv", "1")
	l.run("complete", "in 1")
	l.request.Options.Values = map[string]any{"a.table": l.write("u/table.csv", "1")}
	l.run("cached", "in 1")
	l.write("u/table.csv", "2")
	l.wantIn(l.run("complete", "in 2").Stages[0].Reason, "the file of parameter table changed")
}

func TestInputCountsByContentAlone(t *testing.T) {
	l := newLab(t)
	l.module("first", "", "1")
	l.workflow(stage("first"))
	large := strings.Repeat("a", 1<<20) // so that its digest is remembered
	input := l.write("data/input.txt", large)
	time.Sleep(50 * time.Millisecond)
	l.run("complete", "")

	before, _ := os.Stat(input)
	l.write("data/input.txt", "b"+large[1:])
	testtool.Must(t, os.Chtimes(input, before.ModTime(), before.ModTime()))
	l.open()
	l.wantIn(l.run("complete", "b"+large[1:]+" 1").Stages[0].Reason, "input input.txt changed")

	testtool.Must(t, os.Chtimes(input, time.Now(), time.Now().Add(time.Hour)))
	l.run("cached", "")
	testtool.Must(t, os.Rename(l.path("data"), l.path("moved")))
	l.request.InputPath = l.path("moved/input.txt")
	l.run("cached", "")
}

func TestChangedFileIsNeverServed(t *testing.T) {
	for name, spoil := range map[string]func(path string) error{
		"delete":   os.Remove,
		"truncate": func(path string) error { return os.Truncate(path, 1) },
		"edit": func(path string) error {
			data, _ := os.ReadFile(path)
			return os.WriteFile(path, []byte(strings.NewReplacer("0.01", "0.07", `"path": "first.txt"`, `"input": 0`).Replace(string(data))), 0o666)
		},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.module("first", "", "0.01")
			l.workflow(stage("first"))
			testtool.Must(t, spoil(l.run("complete", "").OutputPaths[0]))
			l.run("cached", "in 0.01")
			for _, file := range []string{"files/first.txt", "manifest.json"} {
				paths, _ := filepath.Glob(filepath.Join(l.Folders().Cache, "*", file))
				testtool.Must(t, spoil(paths[0]))
				l.run("complete", "in 0.01")
				l.run("cached", "in 0.01")
			}
		})
	}
}

func TestAnotherMeasurementIsAMiss(t *testing.T) {
	l := newLab(t)
	l.request.InputPath = scanFile(t, "vd-oblique")
	l.write("tell.py", "from forge_studio import *\ndef run(p):\n    c = forge_read_config(p)\n    open('o', 'w').write('{measurement} {input_format} {channels}'.format(**c))\n    return ['o']")
	l.workflow(stage("tell"))
	l.run("complete", "2 twix 2")
	l.request.Options.Measurement = 2
	l.run("cached", "2 twix 2")
	l.request.Options.Measurement = 1
	l.wantIn(l.run("complete", "1 twix 2").Stages[0].Reason, "measurement: 2 -> 1")
}

func TestJobKeepsTheScriptsThatItBeganWith(t *testing.T) {
	l := newLab(t)
	l.module("first", awaitingGo, "1")
	l.module("second", "import helper", `"old " + helper.VALUE`)
	l.write("helper.py", "VALUE = 'helper'")
	l.workflow(stage("first"), stage("second"))
	l.start()
	l.awaitWaiting()
	l.module("second", "", `"new"`)
	testtool.Must(t, os.Remove(l.path("helper.py")))
	l.write("signals/go", "")
	l.want(l.finish(), "complete complete", "in 1 old helper")
}

func TestInputThatChangesInMidStageIsNotCached(t *testing.T) {
	l := newLab(t)
	l.module("first", "time.sleep(0.1); "+awaitingGo, "1")
	l.workflow(stage("first"))
	l.start()
	l.awaitWaiting()
	l.write("data/input.txt", "IN")
	l.write("signals/go", "")
	l.finish()
	if usage, _ := l.CacheUsage(); usage.Entries != 0 {
		t.Errorf("the result was cached")
	}
}

func TestCacheCanBeOffAndStaysWithinItsLimit(t *testing.T) {
	l := newLab(t)
	l.module("first", "", `"x" * 400`)
	l.workflow(stage("first"))
	l.run("complete", "")
	l.request.Options.NoCache = true
	l.wantIn(l.run("complete", "").Stages[0].Reason, "off for this run")
	l.request.Options.NoCache = false
	testtool.Must(t, l.SetSetting("cache.enabled", "no"))
	l.wantIn(l.run("complete", "").Stages[0].Reason, "off in the settings")
	testtool.Must(t, l.SetSetting("cache.enabled", true))
	testtool.Must(t, l.SetSetting("cache.max_gb", 1e-6))
	for gain := range 4 {
		l.request.Options.Values = map[string]any{"first.gain": gain}
		l.run("complete", "")
	}
	if usage, _ := l.CacheUsage(); usage.Entries != 2 || usage.Bytes > 1000 {
		t.Errorf("usage = %+v under a limit of 1000 bytes", usage)
	}
	l.run("cached", "")
	testtool.Must(t, l.ClearCache())
	l.run("complete", "")
}

func TestCalibrationIsReusedWhenTheRegularisationChanges(t *testing.T) {
	l := newLab(t)
	l.request.InputPath, l.request.Workflow = scanFile(t, "r3"), ""
	if record := l.run("complete complete", ""); record.WorkflowID != "cartesian-sense" {
		t.Errorf("the scan matched %s", record.WorkflowID)
	}
	l.request.Options.Values = map[string]any{"sense.regularisation": 0.05}
	l.run("cached complete", "")
}

// Each module adds a line to a log beside it, and gives its table's text, if there is a table.
func TestNamedDataCountsAndAModulesOwnLogDoesNot(t *testing.T) {
	for backend, module := range map[string][2]string{
		"python": {"m.py", "import os, subprocess\ndef run(p):\n    here = os.path.dirname(__file__)\n    open(os.path.join(here, 'runs.log'), 'a').write('x')\n" +
			"    subprocess.run(['cat', os.path.join(here, 'table.csv')], stdout=open('o', 'w'))\n    return ['o']"},
		"matlab": {"m.m", "function out = m(p)\nhere = fileparts(mfilename('fullpath')); out = {'o'};\nf = fopen([here filesep 'runs.log'], 'a'); fprintf(f, 'x');\n" +
			"f = fopen('o', 'w'); try, fprintf(f, '%s', fileread([here filesep 'table.csv'])); end\nend"},
		"command": {"m", "#!/bin/sh\nprintf x >>\"$(dirname \"$0\")/runs.log\"\ncat \"$(dirname \"$0\")/table.csv\" >o || true"},
	} {
		t.Run(backend, func(t *testing.T) {
			l := newLab(t)
			l.write(module[0], module[1])
			l.workflow("{name: M, type: custom, backend: " + backend + ", steps: [{id: m, module: m}]}")
			l.run("complete", "")
			l.run("cached", "")
			for _, change := range [][2]string{{"1", "table.csv is new"}, {"12", "table.csv changed"}} {
				l.write("table.csv", change[0])
				l.wantIn(l.run("complete", change[0]).Stages[0].Reason, change[1])
				l.run("cached", change[0])
			}
			if log := testtool.Read(t, l.path("runs.log")); log != "xxx" {
				t.Errorf("the log holds %q after three runs", log)
			}
		})
	}
}

func TestScriptThatAModuleStartsCounts(t *testing.T) {
	l := newLab(t)
	l.module("first", "import subprocess, sys", `subprocess.check_output([sys.executable, "-B", os.path.join(HERE, "worker.py")], text=True).strip()`)
	l.write("worker.py", "import core\nprint(core.VALUE)")
	l.write("core.py", "VALUE = 1")
	l.workflow(stage("first"))
	l.run("complete", "in 1")
	l.write("core.py", "VALUE = 2")
	l.wantIn(l.run("complete", "in 2").Stages[0].Reason, "core.py changed")
}

func TestDownloadThatIsLaterReplacedCounts(t *testing.T) {
	l := newLab(t)
	l.module("first", `f = os.path.join(HERE, "weights.txt"); os.path.exists(f) or open(f, "w").write("1")`, "open(f).read()")
	l.workflow(stage("first"))
	l.run("complete", "in 1")
	l.run("cached", "in 1")
	l.write("weights.txt", "2")
	l.run("complete", "in 2")
}

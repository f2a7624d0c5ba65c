package studio_test

import (
	"fmt"
	"os"
	"testing"
	"time"

	"forge-studio/internal/batch"
	"forge-studio/internal/testtool"
)

// catStage is a command stage whose result is the file at its argument, less any --name=, plus a suffix.
func catStage(argument, suffix, params string) string {
	return `{name: Cat, type: custom, backend: command, steps: [{id: cat, module: sh, args: [-c, 'cat "${1#--t=}` + suffix + `" > out', sh, "` + argument + `"], params: {` + params + `}}]}`
}

func TestFileThatAnArgumentLeadsToCounts(t *testing.T) {
	for _, c := range []struct{ argument, suffix, file string }{
		{"{scan_dir}/table.csv", "", "data/table.csv"},
		{"--t={input_stem}.json", "", "data/input.json"},
		{"{workflow_dir}/{table}.csv", "", "near.csv"},
		{"{workflow_dir}/maps", ".cfl", "maps.cfl"},
	} {
		t.Run(c.file, func(t *testing.T) {
			l := newLab(t)
			l.workflow(catStage(c.argument, c.suffix, "table: {type: string, default: near}"))
			l.write(c.file, "1")
			l.run("complete", "1")
			l.run("cached", "1")
			l.write(c.file, "2")
			l.run("complete", "2")
		})
	}
}

func TestBothFilesOfAPairCount(t *testing.T) {
	l := newLab(t)
	l.module("first", "", "1")
	l.workflow(`{name: A, type: custom, backend: python, steps: [{id: a, module: first, params: {maps: {type: string}}}]}`)
	l.request.Options.Values = map[string]any{"a.maps": l.path("far/maps")}
	l.request.Options.CalibrationPath = l.write("far/noise.cfl", "")
	for _, file := range []string{"maps.cfl", "maps.hdr", "noise.hdr"} {
		l.write("far/"+file, "new")
		l.run("complete", "")
	}
	l.run("cached", "")
}

func TestFileNearACopyOfTheInputCounts(t *testing.T) {
	for name, relative := range map[string]string{"beside": "gain", "above": "../gain"} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.module("first", "", `open(os.path.join(os.path.dirname(config["input_paths"][0]), "`+relative+`")).read()`)
			l.workflow(stage("first"))
			for _, subject := range []string{"1", "2"} {
				l.request.InputPath = l.write(subject+"/raw/input.txt", "in")
				l.write(subject+"/raw/"+relative, subject)
				l.run("complete", "in "+subject)
			}
		})
	}
}

func TestWhatPythonsWorkersReadAndTheFoldersThatItListsCount(t *testing.T) {
	const pooled = `__import__("multiprocessing").get_context("%s").Pool(1).apply(__import__("pathlib").Path(HERE, "atlas", str(1)).read_text)`
	for name, c := range map[string]struct{ expression, changed string }{
		"fork":  {fmt.Sprintf(pooled, "fork"), "atlas/1"},
		"spawn": {fmt.Sprintf(pooled, "spawn"), "atlas/1"},
		"glob":  {`len(__import__("glob").glob("*", root_dir=HERE + "/atlas"))`, "atlas/2"},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.module("first", "import importlib.metadata; list(importlib.metadata.distributions())", c.expression)
			l.workflow(stage("first"))
			l.write("atlas/1", "1")
			l.run("complete", "in 1")
			l.write("unrelated.py", "")
			l.run("cached", "in 1")
			l.write(c.changed, "2")
			l.run("complete", "in 2")
		})
	}
}

func TestOutputFolderThatCannotBeMadeIsRefused(t *testing.T) {
	l := newLab(t)
	l.chain()
	earlier := l.run("complete complete", "in 0.01 0.01")
	l.request.OutputDir = earlier.OutputPaths[0]
	_, err := l.Start(l.request)
	l.wantIn(fmt.Sprint(err), "choose an output folder that you can write to")
	l.want(earlier, "complete complete", "in 0.01 0.01")
}

func TestStageThatWritesElsewhereInItsJobRunsAgain(t *testing.T) {
	l := newLab(t)
	l.module("first", `open(config["output_dir"] + "/../shared.txt", "w").write("shared")`, "1")
	l.module("second", "", `open(config["output_dir"] + "/../shared.txt").read()`)
	l.workflow(stage("first"), stage("second"))
	l.run("complete complete", "in 1 shared")
	l.request.Options.Values = map[string]any{"second.gain": 2.0}
	l.run("complete complete", "in 1 shared")
}

func TestFinishedBatchNoticesChangedFiles(t *testing.T) {
	l := newLab(t)
	l.workflow(catStage("{table}", "", "table: {type: string, default: table.csv, file_picker: true}"))
	input, past := l.write("study/a.txt", "a"), time.Now().Add(-time.Hour)
	var view batch.View
	for _, step := range []struct {
		change func()
		jobs   int
	}{
		{func() { l.write("table.csv", "1") }, 1},
		{func() { l.write("table.csv", "1") }, 1},
		{func() { l.write("table.csv", "2") }, 2},
		{func() { l.write("study/a.txt", "b") }, 3},
		{func() { testtool.Must(t, os.Remove(view.Items[0].Record().OutputPaths[0])) }, 4},
	} {
		step.change()
		testtool.Must(t, os.Chtimes(input, past, past))
		if view = l.runBatch(input); view.Counts[batch.Done] != 1 || l.jobs() != step.jobs {
			t.Fatalf("%d jobs, want %d; %+v", l.jobs(), step.jobs, view)
		}
	}
}

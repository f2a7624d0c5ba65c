package studio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"forge-studio/internal/engine"
	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
)

// TestMain lets the test binary serve as the built-in engine.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "engine" {
		os.Exit(engine.Main(os.Args[2:], os.Stderr))
	}
	os.Exit(m.Run())
}

// lab is a Studio with a home of its own, and a folder with an odd name for a workflow and its input.
type lab struct {
	testing.TB
	*studio.Studio
	home, dir string
	request   studio.Request

	mu     sync.Mutex
	events []event.Event
}

func newLab(t testing.TB) *lab {
	if test, ok := t.(*testing.T); ok {
		test.Parallel()
	}
	root := t.TempDir()
	l := &lab{TB: t, home: filepath.Join(root, "home"), dir: filepath.Join(root, testtool.OddName)}
	l.open()
	testtool.Must(t, l.SetSetting("python.path", testtool.PythonPath()))
	l.request = studio.Request{InputPath: l.write("data/input.txt", "in"), Workflow: l.path("flow.yaml"), OutputDir: l.path("out")}
	return l
}

// open starts the app, as after a restart.
func (l *lab) open() {
	var err error
	l.Studio, err = studio.Open(studio.Options{Home: l.home})
	testtool.Must(l, err)
	l.Cleanup(l.Close)
	l.Subscribe(func(e event.Event) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.events = append(l.events, e)
	})
}

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

func (l *lab) write(name, content string) string { return testtool.Write(l, l.path(name), content) }

// module writes a Python module that adds the value of an expression to its input's text.
func (l *lab) module(name, before, expression string) {
	l.write(name+".py", fmt.Sprintf(`import os, time
from forge_studio import *
HERE = os.path.dirname(__file__)
def run(config_path):
    config = forge_read_config(config_path)
    %s
    path = os.path.join(config["output_dir"], "%s.txt")
    with open(path, "w") as out:
        out.write(open(config["input_paths"][0]).read() + " " + str(%s))
    return [path]
`, before, name, expression))
}

// awaitingGo is Python that waits until the test writes signals/go.
const awaitingGo = "print('waiting')\n    while not os.path.exists(HERE + '/signals/' + 'g' + 'o'): time.sleep(0.01)"

// stage is the YAML of a Python stage with one step. Each extra is a key of the stage.
func stage(module string, extra ...string) string {
	return fmt.Sprintf("{name: %s, backend: python, %s, steps: [{id: %s, module: %s, params: {gain: {type: float, default: 0.01}}}]}",
		module, strings.Join(withType(extra), ", "), module, module)
}

func withType(keys []string) []string {
	if !strings.Contains(strings.Join(keys, ""), "type:") {
		keys = append(keys, "type: custom")
	}
	return keys
}

func (l *lab) workflow(stages ...string) {
	l.write("flow.yaml", "schema_version: 1\nid: flow\nname: Flow\nversion: 1\nstages:\n  - "+strings.Join(stages, "\n  - ")+"\n")
}

// chain writes the workflow first, second, in which each stage adds its gain.
func (l *lab) chain() {
	l.module("first", "", `forge_param(config, "gain")`)
	l.module("second", "", `forge_param(config, "gain")`)
	l.workflow(stage("first"), stage("second"))
}

func (l *lab) start() string {
	l.Helper()
	record, err := l.Start(l.request)
	testtool.Must(l, err)
	return record.JobID
}

func (l *lab) finish() history.Record {
	l.Helper()
	record, err := l.Wait()
	testtool.Must(l, err)
	return record
}

// run runs the request, and checks the stages' statuses and the text of the first output.
func (l *lab) run(statuses, text string) history.Record {
	l.Helper()
	l.start()
	return l.want(l.finish(), statuses, text)
}

func (l *lab) want(record history.Record, statuses, text string) history.Record {
	l.Helper()
	var got, reasons []string
	for _, s := range record.Stages {
		got, reasons = append(got, string(s.Status)), append(reasons, s.Reason)
	}
	if strings.Join(got, " ") != statuses {
		l.Fatalf("statuses = %v %q (%s), want %s", got, reasons, record.Error, statuses)
	}
	if text != "" {
		if got := testtool.Read(l, record.OutputPaths[0]); got != text {
			l.Fatalf("result = %q, want %q", got, text)
		}
	}
	return record
}

func (l *lab) wantIn(got string, parts ...string) {
	l.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			l.Errorf("%q does not hold %q", got, part)
		}
	}
}

func (l *lab) count(test func(event.Event) bool) (n int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range l.events {
		if test(e) {
			n++
		}
	}
	return n
}

func (l *lab) awaitWaiting() {
	l.Helper()
	testtool.Eventually(l, "a step waits", func() bool {
		return l.count(func(e event.Event) bool { return e.Log != nil && e.Log.Message == "waiting" }) > 0
	})
}

func (l *lab) awaitGate() history.Gate {
	l.Helper()
	var gate history.Gate
	testtool.Eventually(l, "a gate waits", func() bool {
		record := l.ActiveJob()
		if record.State != history.Running {
			l.Fatalf("the job is %s: %s", record.State, record.Error)
		}
		for _, s := range record.Stages {
			if s.Status == history.StageGated {
				gate = *s.Gate
				return true
			}
		}
		return false
	})
	return gate
}

func scanFile(t testing.TB, name string) string {
	paths, _ := filepath.Glob(filepath.Join("..", "..", "testdata", "scans", name, "scan.*"))
	path, err := filepath.Abs(paths[0])
	testtool.Must(t, err)
	return path
}

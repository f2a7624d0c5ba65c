package backend_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/command"
	"forge-studio/internal/backend/forge"
	"forge-studio/internal/backend/session"
	"forge-studio/internal/event"
	"forge-studio/internal/locate"
	"forge-studio/internal/source"
	"forge-studio/internal/testtool"
	"forge-studio/internal/workflow"
)

// subject is one backend with testdata's module for it, all in folders with odd names.
type subject struct {
	*testing.T
	kind    workflow.Backend
	backend backend.Backend
	home    string
	calls   int

	mu     sync.Mutex
	events []event.Event
}

func eachBackend(t *testing.T, test func(s *subject)) {
	for _, kind := range []workflow.Backend{workflow.Python, workflow.MATLAB, workflow.Julia, workflow.Command, workflow.Forge} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			test(newSubject(t, kind))
		})
	}
}

func newSubject(t *testing.T, kind workflow.Backend) *subject {
	s := &subject{T: t, kind: kind, home: filepath.Join(t.TempDir(), testtool.OddName)}
	config, fixtures := session.Config{Language: kind, StartupTimeout: 5 * time.Minute}, string(kind)
	switch kind {
	case workflow.Python:
		config.Path = testtool.PythonPath()
	case workflow.MATLAB:
		if _, err := locate.MATLAB(""); err != nil && runtime.GOOS != "linux" {
			t.Skip("neither MATLAB nor Octave is installed, and the set-up installs Octave only on Linux")
		}
	case workflow.Julia:
		if _, err := locate.Julia(""); err != nil {
			t.Skip("Julia is not installed, and Debian has no package of it")
		}
	default:
		if fixtures = "command"; runtime.GOOS == "windows" {
			t.Skip("the test program is a shell script")
		}
	}
	testtool.Must(t, os.CopyFS(s.home, os.DirFS(filepath.Join("testdata", fixtures))))
	switch kind {
	case workflow.Command:
		s.backend = command.New()
	case workflow.Forge:
		s.backend = forge.New(forge.Config{Folders: func() []string { return []string{s.home} }})
	default:
		s.backend = session.New(config)
	}
	t.Cleanup(s.backend.Close)
	return s
}

func (s *subject) step(id string, values map[string]any) backend.Step {
	step := workflow.Step{ID: id, Module: "subject", Params: []workflow.Param{{Name: "act"}, {Name: "text"}},
		Args: []string{"--input", "{input}", "--output", "{output_dir}/" + id + ".txt", "--text={text}", "--act={act}"}}
	set, err := source.Finder{}.Find(s.kind, step, s.home)
	testtool.Must(s, err)
	return backend.Step{Step: step, Values: values, Source: set}
}

func (s *subject) run(ctx context.Context, steps ...backend.Step) (string, error) {
	s.calls++
	input := testtool.Write(s, filepath.Join(s.home, "in", testtool.OddName+".txt"), "input ")
	dir := filepath.Join(s.home, "job", "stage_"+strconv.Itoa(s.calls))
	testtool.Must(s, os.MkdirAll(dir, 0o777))
	result, err := s.backend.Run(ctx, backend.Call{Steps: steps, Inputs: []string{input}, Dir: dir, Input: backend.Input{Path: input},
		Events: func(e event.Event) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.events = append(s.events, e)
		}})
	if err != nil {
		return "", err
	}
	if len(result.Outputs) != 1 {
		s.Fatalf("outputs = %q, want one", result.Outputs)
	}
	return testtool.Read(s, result.Outputs[0]), nil
}

func (s *subject) act(name string) (string, error) {
	return s.run(s.Context(), s.step("only", map[string]any{"act": name}))
}

func (s *subject) wantWorks(act string) {
	s.Helper()
	if got, err := s.act(act); err != nil || got != "input data hello unset" {
		s.Fatalf("got %q, %v", got, err)
	}
}

func (s *subject) logged(prefix string) (string, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, e := range s.events {
		if e.Log != nil && strings.HasPrefix(e.Log.Message, prefix) {
			return e.Log.Message, true
		}
	}
	return "", false
}

func TestTextAndPathsStayAsTheyAre(t *testing.T) {
	eachBackend(t, func(s *subject) {
		text := testtool.OddName + ` "q" \n {input} ; rm`
		if got, err := s.run(s.Context(), s.step("only", map[string]any{"text": text})); err != nil || got != "input data hello "+text {
			s.Fatalf("got %q, %v", got, err)
		}
	})
}

func TestStepsChain(t *testing.T) {
	eachBackend(t, func(s *subject) {
		want := "input data hello 1data hello 2"
		if s.kind == workflow.Forge { // its steps make one call, with all their parameters
			want = "input data hello 2"
		}
		got, err := s.run(s.Context(), s.step("one", map[string]any{"text": "1"}), s.step("two", map[string]any{"text": "2"}))
		if err != nil || got != want {
			s.Fatalf("got %q, %v", got, err)
		}
	})
}

func TestReportsArrive(t *testing.T) {
	eachBackend(t, func(s *subject) {
		s.wantWorks("report")
		for _, want := range []event.Event{
			{Kind: event.KindLog, Log: &event.Log{Level: event.Warn, Message: "50% of it"}},
			{Kind: event.KindLog, Log: &event.Log{Level: event.Info, Message: "100% plain é"}},
			{Kind: event.KindProgress, Progress: &event.Progress{ID: "bar", Label: "Working", Postfix: "soon", Current: 1, Total: 4}},
			{Kind: event.KindProgress, Progress: &event.Progress{ID: "bar", Label: "Working", Current: 4, Total: 4, Done: true}},
			{Kind: event.KindMetric, Metric: &event.Metric{ID: "cg", Iteration: 3, Values: map[string]float64{"error_norm": 1e-20, "psnr": 30}}},
			// The last x and the last y: top right.
			{Kind: event.KindPreview, Preview: &event.Preview{ID: "look", Iteration: 3,
				Planes: []event.Plane{{Name: "axial", Width: 3, Height: 2, Data: []byte{0, 0, 255, 0, 0, 0}}}}},
		} {
			if !slices.ContainsFunc(s.events, func(got event.Event) bool { return reflect.DeepEqual(got, want) }) {
				s.Errorf("no event %+v %+v %+v %+v", want.Log, want.Progress, want.Metric, want.Preview)
			}
		}
	})
}

func TestPrintingCannotBreakTheProtocol(t *testing.T) {
	eachBackend(t, func(s *subject) {
		s.wantWorks("noise")
		for _, prefix := range []string{`FORGE_RESP:{"type":"ok"`, "bad ", "xxxx", "no newline"} {
			if line, found := s.logged(prefix); !found || len(line) > 2*event.MaxLogBytes || line != strings.ToValidUTF8(line, "") {
				s.Errorf("the line %q came as %.100q", prefix, line)
			}
		}
		s.wantWorks("none")
	})
}

func TestFailureShowsTheScriptsOwnFileAndLine(t *testing.T) {
	lines := map[workflow.Backend]string{workflow.Python: `subject.py", line 28`, workflow.MATLAB: "subject.m, line 19", workflow.Julia: "subject.jl:22",
		workflow.Command: "subject: line 30", workflow.Forge: "subject: line 30"}
	eachBackend(t, func(s *subject) {
		_, err := s.act("raise")
		place := filepath.Join(testtool.OddName, lines[s.kind])
		if err == nil || !strings.Contains(err.Error(), "the coils are tangled") || !strings.Contains(err.Error(), place) ||
			strings.Contains(err.Error(), filepath.Join(os.TempDir(), "forge-studio-")) && s.kind != workflow.Julia {
			s.Fatalf("error = %v, want it at %s", err, place)
		}
		s.wantWorks("none")
	})
}

func TestDeathInMidMessageFailsWithTheLastLines(t *testing.T) {
	eachBackend(t, func(s *subject) {
		if _, err := s.act("die"); err == nil || !strings.Contains(err.Error(), "last words") || !strings.Contains(err.Error(), "exit status 3") {
			s.Fatalf("error = %v", err)
		}
		s.wantWorks("none")
	})
}

// The line that names the child is printed without a flush, just before a long sleep.
func TestCancelLeavesNoSurvivor(t *testing.T) {
	eachBackend(t, func(s *subject) {
		ctx, cancel := context.WithCancel(s.Context())
		defer cancel()
		step, ended := s.step("only", map[string]any{"act": "sleep"}), make(chan error, 1)
		go func() {
			_, err := s.run(ctx, step)
			ended <- err
		}()
		var line string
		testtool.Eventually(s, "the step names its child", func() (found bool) {
			line, found = s.logged("child ")
			return found
		})
		pid, err := strconv.Atoi(strings.Fields(line)[1])
		if err != nil || !testtool.Alive(pid) {
			s.Fatalf("no child in %q", line)
		}
		cancel()
		if err := <-ended; !errors.Is(err, context.Canceled) {
			s.Errorf("error = %v", err)
		}
		testtool.Eventually(s, "the child is gone", func() bool { return !testtool.Alive(pid) })
	})
}

func TestCodeIsRunAsItWasFound(t *testing.T) {
	eachBackend(t, func(s *subject) {
		if s.kind == workflow.Forge {
			return // a binary has no source
		}
		before := s.step("only", nil)
		for path, code := range before.Source.Code {
			testtool.Write(s, path, strings.ReplaceAll(string(code), "hello", "HELLO"))
		}
		for want, step := range map[string]backend.Step{"hello": before, "HELLO": s.step("only", nil)} {
			if got, err := s.run(s.Context(), step); err != nil || got != "input data "+want+" unset" {
				s.Errorf("got %q, %v; want %s", got, err, want)
			}
		}
	})
}

func TestOneInterpreterServesEveryStage(t *testing.T) {
	eachBackend(t, func(s *subject) {
		s.wantWorks("none")
		s.wantWorks("none")
		starts, want := 0, 1
		for _, e := range s.events {
			if e.Worker != nil && e.Worker.Ready {
				starts++
			}
		}
		if s.kind == workflow.Command || s.kind == workflow.Forge {
			want = 0
		}
		if starts != want {
			s.Errorf("%d interpreters started, want %d", starts, want)
		}
	})
}

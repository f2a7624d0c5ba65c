//go:build linux

// Package acceptance tests the built command-line binary from outside.
package acceptance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"forge-studio/internal/testtool"
)

var binary, scans string

// TestMain builds the binary, unless FORGE_STUDIO_BINARY names one.
func TestMain(m *testing.M) {
	scans, _ = filepath.Abs("../testdata/scans")
	if binary = os.Getenv("FORGE_STUDIO_BINARY"); binary != "" {
		os.Exit(m.Run())
	}
	dir, err := os.MkdirTemp("", "forge-studio-acceptance")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(dir, "forge-studio")
	build := exec.Command("go", "build", "-o", binary, "..")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	status := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// TestScripts runs the transcripts in testdata/script. `exits N ARGS` runs forge-studio and checks its status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("FORGE_STUDIO_HOME", filepath.Join(env.WorkDir, "home"))
			env.Setenv("PATH", filepath.Dir(binary)+":/usr/bin:/bin")
			env.Setenv("SCANS", scans)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := "0"
			if err := ts.Exec(binary, args[1:]...); err != nil {
				got = strings.TrimPrefix(err.Error(), "exit status ")
			}
			stdout := ts.ReadFile("stdout")
			if got != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
				ts.Fatalf("exit status %s, want %s and no stack trace", got, args[0])
			}
			if args[len(args)-1] != "--json" {
				return
			}
			if !json.Valid([]byte(stdout)) {
				ts.Fatalf("standard output is not one JSON document")
			}
			var job jobDocument
			if json.Unmarshal([]byte(stdout), &job) == nil && job.JobID != "" {
				ts.Setenv("JOB", job.JobID)
				ts.Setenv("JOB_DIR", job.JobDir)
			}
		}}})
}

type jobDocument struct {
	JobID       string   `json:"job_id"`
	State       string   `json:"state"`
	InputPath   string   `json:"input_path"`
	JobDir      string   `json:"job_dir"`
	OutputPaths []string `json:"output_paths"`
	Error       string   `json:"error"`
	Stages      []struct{ Status string }
}

type batchDocument struct {
	Succeeded, Failed int
	Jobs              []jobDocument
}

// user has a home and a working folder with odd names.
type user struct {
	*testing.T
	dir string
	env []string
}

func newUser(t *testing.T) *user {
	u := &user{T: t, dir: filepath.Join(t.TempDir(), testtool.OddName)}
	u.env = append(os.Environ(), "FORGE_STUDIO_HOME="+u.path("home"), "TMPDIR="+t.TempDir())
	testtool.Must(t, os.MkdirAll(u.dir, 0o777))
	u.must("settings", "set", "python.path", testtool.PythonPath())
	return u
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

func (u *user) write(name, content string) string { return testtool.Write(u, u.path(name), content) }

func (u *user) workflow(stages ...string) {
	u.write("flow.yaml", "{schema_version: 1, id: flow, name: Flow, version: 1, stages: ["+strings.Join(stages, ", ")+"]}")
}

// process is forge-studio, started with --json.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func (u *user) start(args ...string) *process {
	p := &process{Cmd: exec.CommandContext(u.Context(), binary, append(args, "--json")...)}
	p.Dir, p.Env, p.Stdout, p.Stderr = u.dir, u.env, &p.stdout, &p.stderr
	testtool.Must(u, p.Start())
	return p
}

// finish waits for a process, checks its exit status, and reads its document into result.
func (u *user) finish(p *process, status int, result any) {
	u.Helper()
	_ = p.Wait()
	if err := json.Unmarshal(p.stdout.Bytes(), result); p.ProcessState.ExitCode() != status || err != nil || strings.Contains(p.stderr.String(), "Settings:") {
		u.Fatalf("%q ended with %v, want status %d (%v)\n%s", p.Args[1:], p.ProcessState, status, err, &p.stderr)
	}
}

func (u *user) must(args ...string) {
	u.Helper()
	u.finish(u.start(args...), 0, new(any))
}

func (u *user) job(args ...string) (job jobDocument) {
	u.Helper()
	u.finish(u.start(args...), 0, &job)
	return job
}

func (u *user) history() (jobs []jobDocument) {
	u.Helper()
	u.finish(u.start("history"), 0, &jobs)
	return jobs
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

//go:build linux

package acceptance

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"forge-studio/internal/testtool"
)

var rounds = flag.Int("rounds", 24, "how many kills, and how many sizes of a full disk, to try")

// pipeline writes a workflow of the engine, Python and a command, and returns the flags that run it.
func (u *user) pipeline() []string {
	u.write("reverse.py", `from forge_studio import *
def run(config_path):
    data = open(forge_read_config(config_path)["input_paths"][0], "rb").read()
    with open("reversed.bin", "wb", buffering=0) as out:
        for start in range(0, len(data), 16):
            out.write(data[start:start + 16][::-1])
    return ["reversed.bin"]
`)
	u.workflow("{name: FFT, type: reconstruction, backend: forge, steps: [{id: fft, module: cartesian-fft}]}",
		"{name: Reverse, type: custom, backend: python, steps: [{id: reverse, module: reverse}]}",
		`{name: Copy, type: custom, backend: command, steps: [{id: copy, module: cp, args: ["{input}", final.bin]}]}`)
	return []string{"--workflow", "flow.yaml", "--output", "out"}
}

func twix() string { return filepath.Join(scans, "vd-oblique", "scan.dat") }

func (u *user) wantResult(job jobDocument, want string) {
	u.Helper()
	if job.State != "completed" || testtool.Read(u, job.OutputPaths[0]) != want {
		u.Fatalf("a job differs from an unbroken run: %+v", job)
	}
}

func TestNoWorkerOutlivesTheApp(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			u := newUser(t)
			u.write("stubborn.py", `import os, signal, subprocess
def run(config_path):
    here = os.path.dirname(__file__)
    if not os.path.exists(here + "/p" + "ids"):
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        children = [subprocess.Popen(["sleep", "600"], start_new_session=own) for own in (False, True)]
        open("half.txt", "w").write(" ".join(str(pid) for pid in [os.getpid()] + [c.pid for c in children]))
        os.link("half.txt", here + "/p" + "ids")
        while True:
            10 ** 10 ** 7  # holds the interpreter's lock
    return []
`)
			u.workflow("{name: FFT, type: custom, backend: forge, steps: [{id: fft, module: cartesian-fft}]}", "{name: S, type: custom, backend: python, steps: [{id: s, module: stubborn}]}")
			p := u.start("run", twix(), "--workflow", "flow.yaml")
			var pids []byte
			testtool.Eventually(t, "the step computes", func() bool {
				pids, _ = os.ReadFile(u.path("pids"))
				return len(pids) > 0
			})
			if state := u.history()[0].State; state != "running" {
				t.Errorf("the job shows as %s", state)
			}
			testtool.Must(t, p.Process.Signal(signal))
			want := "interrupted"
			if signal == syscall.SIGINT {
				want = "cancelled"
				u.finish(p, 130, new(any))
			}
			_ = p.Wait()
			for _, text := range strings.Fields(string(pids)) {
				pid, _ := strconv.Atoi(text)
				testtool.Eventually(t, "process "+text+" is gone", func() bool { return !testtool.Alive(pid) })
			}
			job := u.history()[0]
			if again := u.job("run", twix(), "--workflow", "flow.yaml"); job.State != want || fmt.Sprint(again.Stages) != "[{cached} {complete}]" {
				t.Errorf("the job shows as %s, and a new run as %v", job.State, again.Stages)
			}
			if _, err := os.Stat(filepath.Join(u.job("resume", job.JobID).JobDir, "stage_1_s", "half.txt")); err == nil {
				t.Error("the resumed stage kept a file of the broken run")
			}
		})
	}
}

func TestJobUnderNohupOutlastsItsTerminal(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("wait.sh", "#!/bin/sh\nuntil [ -e \"$1/go\" ]; do sleep 0.1; done\n")
	u.workflow(`{name: Wait, type: custom, backend: command, steps: [{id: wait, module: wait.sh, args: ["{workflow_dir}"]}]}`)
	run := exec.CommandContext(t.Context(), "nohup", binary, "run", "flow.yaml", "--workflow", "flow.yaml")
	run.Dir, run.Env = u.dir, u.env
	testtool.Must(t, run.Start())
	testtool.Eventually(t, "the job runs", func() bool { return len(u.history()) > 0 })
	testtool.Must(t, run.Process.Signal(syscall.SIGHUP))
	u.write("go", "")
	testtool.Must(t, run.Wait())
}

func TestKillsAtRandomMoments(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	run := append([]string{"run", twix()}, u.pipeline()...)
	began := time.Now()
	want := testtool.Read(t, u.job(run...).OutputPaths[0])
	span, random := time.Since(began), rand.New(rand.NewPCG(1, 2))
	hits, resumed := 0, 0
	for round := 0; hits < *rounds; round++ {
		u.must("cache", "prune", "--all")
		args, limit := run, span
		switch round % 4 {
		case 1:
			for i := range 3 {
				u.write(fmt.Sprintf("study%d/%d.dat", round, i), testtool.Read(t, twix()))
			}
			args, limit = append([]string{"batch", fmt.Sprint("study", round), "--jobs", "2"}, run[2:]...), 2*span
		case 2:
			args, limit = []string{"settings", "set", "cache.max_gb", strconv.Itoa(round)}, span/16
		}
		before, p := len(u.history()), u.start(args...)
		time.Sleep(time.Duration(random.Float64() * float64(limit)))
		if p.kill(); !p.ProcessState.Exited() {
			hits++
		}
		u.must("settings", "get")
		u.must("cache", "list")
		if args[0] == "batch" {
			var done batchDocument
			if u.finish(u.start(args...), 0, &done); done.Succeeded != 3 || len(u.history()) != before+3 {
				t.Fatalf("a resumed batch of 3 has %d results in %d jobs", done.Succeeded, len(u.history())-before)
			}
		}
		jobs := u.history()
		for _, job := range jobs[:len(jobs)-before] {
			if job.State == "interrupted" {
				job, resumed = u.job("resume", job.JobID), resumed+1
			}
			u.wantResult(job, want)
		}
		u.wantResult(u.job(run...), want) // from whatever is in the cache
	}
	t.Logf("%d kills struck a running process; %d jobs were resumed", hits, resumed)
}

// The home and the output lie on a small disk of the test's own, which is filled to leave ever more room.
func TestFullDisk(t *testing.T) {
	t.Parallel()
	if os.Getenv("SMALL_DISK") == "" {
		inner := exec.Command("unshare", "--mount", "--map-root-user", os.Args[0], "-test.run=^TestFullDisk$", "-test.v", "-rounds", strconv.Itoa(*rounds))
		inner.Env = append(os.Environ(), "SMALL_DISK=1", "FORGE_STUDIO_BINARY="+binary)
		output, err := inner.CombinedOutput()
		if bytes.HasPrefix(output, []byte("unshare:")) {
			t.Skipf("this system allows no mount namespace to make a small disk in: %s", output)
		}
		t.Logf("%s", output)
		testtool.Must(t, err)
		return
	}
	const block, enough = 4096, 44
	failures := 0
	for round := range *rounds {
		u := &user{T: t, dir: t.TempDir()}
		u.env = append(os.Environ(), "FORGE_STUDIO_HOME="+u.path("home"))
		testtool.Must(t, syscall.Mount("small", u.dir, "tmpfs", 0, "size=2m"))
		u.must("settings", "set", "python.path", testtool.PythonPath())
		run := append([]string{"run", twix()}, u.pipeline()...)
		earlier := u.job(run...)
		want := testtool.Read(t, earlier.OutputPaths[0])
		if round%3 > 0 {
			u.must("cache", "prune", "--all")
		}
		if round%2 > 0 {
			run[0] = "batch"
		}
		var disk syscall.Statfs_t
		testtool.Must(t, syscall.Statfs(u.dir, &disk))
		filler := u.write("filler", strings.Repeat("x", (int(disk.Bavail) - round*enough / *rounds)*block))
		for _, args := range [][]string{run, {"settings", "set", "theme", "dark"}} {
			if p := u.start(args...); p.Wait() != nil {
				failures++
				if text := p.stderr.String(); !strings.Contains(strings.ToLower(text), "no space left") || strings.Contains(text, "goroutine") {
					t.Errorf("%q on a full disk: %s", args, text)
				}
			}
		}
		u.wantResult(earlier, want)
		testtool.Must(t, os.Remove(filler))
		u.must(run...)
		for _, job := range u.history() {
			u.wantResult(u.job("resume", job.JobID), want)
		}
		testtool.Must(t, syscall.Unmount(u.dir, syscall.MNT_DETACH))
	}
	if t.Logf("%d commands met the full disk", failures); failures == 0 {
		t.Error("the disk was never full")
	}
}

func TestEightProcessesShareAHome(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	input := u.write("scan.dat", testtool.Read(t, twix()))
	testtool.Must(t, os.Chmod(input, 0o444))
	run := append([]string{"run", input}, u.pipeline()...)
	want, completed := testtool.Read(t, u.job(run...).OutputPaths[0]), 1
	for round := range max(*rounds/8, 1) {
		var jobs []*process
		for range 8 {
			jobs = append(jobs, u.start(run...))
		}
		u.must("cache", "prune", "--all")
		u.must("settings", "set", "cache.max_gb", strconv.Itoa(round+1))
		jobs[0].kill()
		for _, p := range jobs[1:] {
			var job jobDocument
			u.finish(p, 0, &job)
			u.wantResult(job, want)
			completed++
		}
	}
	folders := map[string]bool{}
	for _, job := range u.history() {
		u.wantResult(u.job("resume", job.JobID), want)
		folders[job.JobDir] = true
	}
	if len(folders) < completed {
		t.Errorf("the history has %d of %d jobs", len(folders), completed)
	}
}

func TestPatientsNameStaysInTheScan(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	name := []byte("Phantom^Simulated")
	if !strings.Contains(testtool.Read(t, twix()), string(name)) {
		t.Fatal("the scan does not hold the name")
	}
	u.must("settings", "set", "log.level", "debug")
	job := u.job("run", twix(), "--workflow", "brain-mask", "--auto-approve")
	for i, args := range [][]string{append([]string{"batch", twix()}, u.pipeline()...), {"info", twix()}, {"history"},
		{"export", "bids", job.JobID, "--output", "bids"}, {"export", "dicom", job.JobID, "--output", "anonymous", "--anonymize"}} {
		p := u.start(args...)
		u.finish(p, 0, new(any))
		u.write(fmt.Sprint("printed", i), p.stdout.String()+p.stderr.String())
	}
	u.must("export", "dicom", job.JobID, "--output", "named")
	testtool.Must(t, filepath.WalkDir(u.dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		if holds := bytes.Contains(data, name[:7]) || strings.Contains(path, string(name[:7])); holds != strings.HasPrefix(path, u.path("named")) {
			t.Errorf("the patient's name in %s: %v", path, holds)
		}
		return err
	}))
}

//go:build linux

package acceptance

import (
	"flag"
	"fmt"
	"net"
	"os"
	"os/exec"
	osuser "os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"forge-studio/internal/testtool"
)

var studySize = flag.Int("study", 7, "how many scans a study has")

// startSlurm runs a cluster of one node on loopback until the test ends, and returns the variable that leads to it.
func startSlurm(t *testing.T) string {
	dir, err := os.MkdirTemp("", "slurm") // short, since it holds a socket
	testtool.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	testtool.Must(t, os.Chmod(dir, 0o755))
	host, _ := os.Hostname()
	host, _, _ = strings.Cut(host, ".")
	me, err := osuser.Current()
	testtool.Must(t, err)
	config := testtool.Write(t, filepath.Join(dir, "slurm.conf"), strings.NewReplacer("@DIR", dir, "@HOST", host, "@USER", me.Username,
		"@CONTROLLER_PORT", freePort(t), "@NODE_PORT", freePort(t), "@ARRAY", fmt.Sprint(*studySize/2+1)).Replace(testtool.Read(t, "testdata/slurm.conf")))
	variable := "SLURM_CONF=" + config
	daemon := func(name string, args ...string) {
		cmd := exec.Command("/usr/sbin/"+name, args...)
		cmd.Env, cmd.SysProcAttr = append(os.Environ(), variable), &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		testtool.Must(t, cmd.Start())
		t.Cleanup(func() {
			_ = cmd.Process.Signal(syscall.SIGTERM)
			_ = cmd.Wait()
		})
	}
	in := func(flag, name string) string { return flag + "=" + filepath.Join(dir, name) }
	testtool.Run(t, "/usr/sbin/mungekey", "--create", in("--keyfile", "key"))
	daemon("munged", "--foreground", "--force", in("--key-file", "key"), in("--socket", "socket"), in("--pid-file", "munged.pid"), in("--seed-file", "seed"))
	testtool.Eventually(t, "munged listens", func() bool { _, err := os.Stat(filepath.Join(dir, "socket")); return err == nil })
	daemon("slurmctld", "-D")
	daemon("slurmd", "-D", "-N", host)
	testtool.Eventually(t, "the node is up", func() bool { return slurmSays(variable, "sinfo", "--noheader", "--format=%T") == "idle" })
	t.Cleanup(func() {
		slurmSays(variable, "scancel", "--partition=test")
		testtool.Eventually(t, "the cluster is empty", func() bool { return slurmSays(variable, "squeue", "--noheader") == "" })
	})
	return variable
}

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testtool.Must(t, err)
	defer listener.Close()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return port
}

func slurmSays(variable, program string, args ...string) string {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), variable)
	output, _ := cmd.Output()
	return strings.TrimSpace(string(output))
}

// study writes scans that all have one name, a few of them broken. It returns the command that runs
// them, and how many are broken.
func (u *user) study(flags ...string) (command []string, broken int) {
	kinds := []string{"vd-oblique/scan.dat", "vb-plain/scan.dat", "r3/scan.h5", "radial/scan.h5", "plain/scan.h5"}
	for i := range *studySize {
		data := testtool.Read(u, filepath.Join(scans, kinds[i%len(kinds)]))
		if i%40 == 2 {
			data, broken = data[:3000], broken+1
		}
		u.write(fmt.Sprintf("study/%03d/scan.dat", i), data)
	}
	u.workflow("{name: Image, type: reconstruction, backend: forge, steps: [{id: image, module: auto-reconstruct}]}")
	return append([]string{"batch", "study", "--workflow", "flow.yaml", "--output", "out", "--no-cache"}, flags...), broken
}

// killAndResume kills a batch when a third of it is done, gives the same command again, and wants each good image once.
func (u *user) killAndResume(command []string, broken int) {
	p, finished := u.start(command...), map[string]os.FileInfo{}
	testtool.Eventually(u, "a third is done", func() bool {
		for _, job := range u.history() {
			if job.State == "completed" {
				finished[job.OutputPaths[0]], _ = os.Stat(job.OutputPaths[0])
			}
		}
		return len(finished) >= *studySize/3
	})
	p.kill()
	var done batchDocument
	u.finish(u.start(command...), 1, &done)
	images, _ := filepath.Glob(filepath.Join(strings.ReplaceAll(u.path("out"), "[", `\[`), "*", "stage_0_image", "*.nii"))
	inputs := map[string]bool{}
	for _, job := range u.history() {
		if job.State != "completed" || inputs[job.InputPath] {
			u.Errorf("a job is unfinished or ran twice: %+v", job)
		}
		inputs[job.InputPath] = true
	}
	if good := *studySize - broken; done.Succeeded != good || done.Failed != broken || len(images) != good || len(inputs) != good {
		u.Errorf("%d succeeded and %d failed, with %d images in %d jobs; want %d good", done.Succeeded, done.Failed, len(images), len(inputs), good)
	}
	for path, before := range finished {
		if now, err := os.Stat(path); err != nil || !now.ModTime().Equal(before.ModTime()) {
			u.Errorf("%s was computed again", path)
		}
	}
	u.Logf("killed after %d of %d; then %d succeeded and %d failed", len(finished), *studySize, done.Succeeded, done.Failed)
}

func TestStudyOnThisMachine(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.killAndResume(u.study("--jobs", "2"))
}

func TestSlurm(t *testing.T) {
	t.Parallel()
	variable := startSlurm(t)
	clusterUser := func(t *testing.T) *user {
		u := newUser(t)
		u.env = append(u.env, variable)
		for key, value := range map[string]string{"partition": "test", "account": "lab", "cpus": "1", "memory": "300M", "time": "10", "max_parallel": "3"} {
			u.must("settings", "set", "slurm."+key, value)
		}
		return u
	}
	t.Run("a study is split into arrays, and picked up again", func(t *testing.T) {
		u := clusterUser(t)
		u.killAndResume(u.study("--slurm"))
		arrays := strings.Split(slurmSays(variable, "squeue", "--noheader", "--states=all", "--format=%F %a %m %l"), "\n")
		slices.Sort(arrays)
		if arrays = slices.Compact(arrays); len(arrays) < 2 || !strings.HasSuffix(arrays[0], " lab 300M 10:00") {
			t.Errorf("arrays = %q", arrays)
		}
	})
	t.Run("killed and cancelled tasks are reported, and tried again", func(t *testing.T) {
		u := clusterUser(t)
		u.write("wait.sh", "#!/bin/sh\nuntil [ -e \"$1/go\" ]; do sleep 0.1; done\n")
		u.workflow(`{name: Wait, type: custom, backend: command, steps: [{id: wait, module: wait.sh, args: ["{workflow_dir}"]}]}`)
		command := []string{"batch", u.write("a.txt", "a"), "--workflow", "flow.yaml", "--slurm"}
		startTask := func() *process {
			p := u.start(command...)
			testtool.Eventually(t, "the task runs", func() bool { jobs := u.history(); return len(jobs) == 1 && jobs[0].State == "running" })
			return p
		}
		var done batchDocument
		p := startTask()
		slurmSays(variable, "scancel", "--partition=test")
		if u.finish(p, 1, &done); !strings.Contains(done.Jobs[0].Error, "Slurm ended the task (CANCELLED)") {
			t.Errorf("error = %q", done.Jobs[0].Error)
		}
		p = startTask()
		testtool.Must(t, p.Process.Signal(os.Interrupt))
		if u.finish(p, 130, &done); slurmSays(variable, "squeue", "--noheader") != "" {
			t.Error("Ctrl-C left the task running")
		}
		u.write("go", "")
		if u.finish(u.start(command...), 0, &done); done.Succeeded != 1 || len(u.history()) != 1 {
			t.Errorf("%+v", done)
		}
	})
	t.Run("a refusal is passed on", func(t *testing.T) {
		u := clusterUser(t)
		u.must("settings", "set", "slurm.partition", "nowhere")
		p := u.start("batch", twix(), "--slurm")
		if u.finish(p, 1, new(any)); !strings.Contains(p.stderr.String(), "invalid partition") {
			t.Errorf("stderr = %s", &p.stderr)
		}
	})
}

//go:build unix

package proc

import (
	"crypto/rand"
	"io"
	"os/exec"
	"sync"
	"syscall"
)

// guardScript leads the child's process group, and waits on a pipe that only we hold. However we
// end, the pipe closes and the guard kills the group. It first kills the descendants that left the
// group, which on Linux it knows by a mark in their environment. The script is fixed, and $1 is our
// own random mark.
const guardScript = `trap '' INT TERM HUP QUIT
read -r nothing
if [ -d /proc/self ]; then
  for file in $(grep -lsaF "$1" /proc/[0-9]*/environ); do
    file=${file#/proc/}
    kill -KILL "${file%/environ}"
  done
fi
kill -KILL 0`

// yieldingNiceness gives a third of the usual share of a contended core.
const yieldingNiceness = 5

// tree is a process group.
type tree struct {
	guard *exec.Cmd
	pipe  io.WriteCloser

	mu    sync.Mutex
	ended bool
}

func startTree(cmd *exec.Cmd) (*tree, error) {
	// The name is the random part, so that the trees of nested runs keep all of their marks.
	mark := "FORGE_STUDIO_TREE_" + rand.Text() + "=1"
	guard := exec.Command("/bin/sh", "-c", guardScript, "forge-studio-guard", mark)
	guard.Env, guard.Dir = []string{"PATH=/usr/bin:/bin"}, "/"
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := guard.StdinPipe()
	if err == nil {
		err = guard.Start()
	}
	if err != nil {
		return nil, err
	}
	t := &tree{guard: guard, pipe: pipe}
	cmd.Env = append(cmd.Env, mark)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
	if err := cmd.Start(); err != nil {
		t.end()
		return nil, err
	}
	if yielding.Load() {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, guard.Process.Pid, yieldingNiceness) // refused where ours is lower still
	}
	return t, nil
}

func (t *tree) interrupt() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.ended {
		_ = syscall.Kill(-t.guard.Process.Pid, syscall.SIGINT)
	}
}

// end kills all that is left.
func (t *tree) end() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ended {
		return
	}
	t.ended = true
	_ = t.pipe.Close()
	_ = t.guard.Wait()
	// The guard may have been killed before it could act. An id is not reused while its group has members.
	_ = syscall.Kill(-t.guard.Process.Pid, syscall.SIGKILL)
}

package proc

import (
	"strconv"
	"syscall"
	"testing"
	"time"

	"forge-studio/internal/testtool"
)

func TestDetachedProcessThatKeepsPrintingHoldsNothingUp(t *testing.T) {
	// Without its environment the guard cannot find the loop, which ends by itself when its pipe is closed.
	p, err := Start(Spec{Path: "/bin/sh", Dir: t.TempDir(),
		Args: []string{"-c", `env -i setsid sh -c 'touch detached; while echo tick; do sleep 0.05; done' & until [ -e detached ]; do sleep 0.01; done`}})
	if err != nil {
		t.Fatal(err)
	}
	select {
	case <-p.Done():
	case <-time.After(30 * time.Second):
		t.Error("the child has ended, and is still waited for")
	}
}

func TestProcessThatLeftTheGroupEndsWithASuccessfulChild(t *testing.T) {
	t.Chdir(t.TempDir())
	output, err := Output(t.Context(), "/bin/sh", "-c", `setsid sh -c 'echo $$ >pid; exec sleep 600' >/dev/null 2>&1 & until [ -s pid ]; do sleep 0.01; done; cat pid`)
	testtool.Must(t, err)
	pid, err := strconv.Atoi(output)
	testtool.Must(t, err)
	testtool.Eventually(t, "the process is gone", func() bool { return !testtool.Alive(pid) })
}

func TestChildrenYieldOnlyWhenAskedTo(t *testing.T) {
	niceness := func() int {
		var output string
		// The child waits for its input to close, since the priority is set after it has started.
		p, err := Start(Spec{Path: "/bin/sh", Args: []string{"-c", "read line; nice"}, Input: true, OnLine: func(line string) { output = line }})
		testtool.Must(t, err)
		testtool.Must(t, p.Input.Close())
		testtool.Must(t, p.Wait())
		value, err := strconv.Atoi(output)
		testtool.Must(t, err)
		return value
	}
	priority, err := syscall.Getpriority(syscall.PRIO_PROCESS, 0)
	testtool.Must(t, err)
	ours := 20 - priority // Linux reports 20 less the niceness
	if got := niceness(); got != ours {
		t.Errorf("a child has niceness %d, want ours, %d", got, ours)
	}
	LowerPriority()
	t.Cleanup(func() { yielding.Store(false) })
	if got := niceness(); got < yieldingNiceness {
		t.Errorf("a yielding child has niceness %d, want at least %d", got, yieldingNiceness)
	}
}

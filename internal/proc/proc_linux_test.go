package proc

import (
	"testing"
	"time"
)

func TestDetachedProcessThatKeepsPrintingHoldsNothingUp(t *testing.T) {
	// The loop ends by itself when its pipe is closed.
	p, err := Start(Spec{Path: "/bin/sh", Dir: t.TempDir(),
		Args: []string{"-c", `setsid sh -c 'touch detached; while echo tick; do sleep 0.05; done' & until [ -e detached ]; do sleep 0.01; done`}})
	if err != nil {
		t.Fatal(err)
	}
	select {
	case <-p.Done():
	case <-time.After(30 * time.Second):
		t.Error("the child has ended, and is still waited for")
	}
}

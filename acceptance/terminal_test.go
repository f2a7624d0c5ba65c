//go:build linux

package acceptance

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"forge-studio/internal/testtool"
)

// script(1) gives the command a terminal, and copies what it shows to a file.
func TestTerminalShowsBarsAndAsksAtAGate(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("slow.py", `import os, time
from forge_studio import *
def run(config_path):
    print("\x1b]0;stolen title\x07")
    forge_progress("bar", 1, 4, "Counting")
    while "25" not in open(os.environ["SCREEN"]).read().split("Counting")[-1][:60]:
        time.sleep(0.05)
    return []
`)
	u.workflow("{name: Slow, type: interactive, backend: python, module: slow}")
	screen := u.write("screen", "")
	terminal := exec.CommandContext(t.Context(), "script", "--quiet", "--return", "--flush", "--command", `stty cols 100 rows 30; "$BINARY" run flow.yaml --workflow flow.yaml`, screen)
	terminal.Dir, terminal.Env = u.dir, append(u.env, "BINARY="+binary, "SCREEN="+screen, "SHELL=/bin/sh")
	keys, err := terminal.StdinPipe()
	testtool.Must(t, err)
	testtool.Must(t, terminal.Start())
	testtool.Eventually(t, "the gate asks", func() bool {
		shown, _ := os.ReadFile(screen)
		return strings.Contains(string(shown), "[a]pprove")
	})
	_, err = io.WriteString(keys, "a\n")
	testtool.Must(t, err)
	err = terminal.Wait()
	if shown := testtool.Read(t, screen); err != nil || !strings.Contains(shown, "Counting  [") || strings.Contains(shown, "\x1b]0;") {
		t.Errorf("%v\n%q", err, shown)
	}
}

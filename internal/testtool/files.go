package testtool

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/shirou/gopsutil/v3/process"
)

// OddName holds everything in a file's name that a shell, a format string or a flag parser trips over.
const OddName = "-a b's $(x) 100%d é 中文 [1]"

// Write makes a file and its folders, and returns its path. The file is executable.
func Write(t testing.TB, path, content string) string {
	t.Helper()
	Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	Must(t, os.WriteFile(path, []byte(content), 0o755))
	return path
}

// Read returns a file's content.
func Read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	Must(t, err)
	return string(data)
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually waits, with patience for a busy machine, until a condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Alive reports whether a process runs. One that waits to be reaped does not.
func Alive(pid int) bool {
	p, err := process.NewProcess(int32(pid))
	if err != nil {
		return false
	}
	status, err := p.Status()
	return err != nil || len(status) == 0 || status[0] != process.Zombie
}

// PythonPath is the interpreter that has the packages that the set-up installs.
func PythonPath() string {
	if _, err := os.Stat("/etc/debian_version"); err == nil {
		return "/usr/bin/python3"
	}
	if path, err := exec.LookPath("python3"); err == nil {
		return path
	}
	return "python"
}

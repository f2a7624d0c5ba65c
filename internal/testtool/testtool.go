// Package testtool runs the independent programs that tests hold our readers and writers against.
package testtool

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

// Run returns what a program prints, and ends the test where it is missing or fails.
func Run(t testing.TB, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s failed (`make test` installs the test tools): %v\n%s%s", program, err, out, stderr.Bytes())
	}
	return out
}

// Python prefers the system's interpreter, which has the packages that the set-up installs.
func Python(t testing.TB, args ...string) []byte {
	t.Helper()
	program := "/usr/bin/python3"
	if _, err := os.Stat("/etc/debian_version"); err != nil {
		program = "python3"
	}
	return Run(t, program, append([]string{"-B"}, args...)...)
}

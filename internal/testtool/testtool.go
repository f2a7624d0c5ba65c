// Package testtool runs the independent programs that tests hold our readers and writers against.
package testtool

import (
	"bytes"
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

// Python is Run for the interpreter at PythonPath.
func Python(t testing.TB, args ...string) []byte {
	t.Helper()
	return Run(t, PythonPath(), append([]string{"-B"}, args...)...)
}

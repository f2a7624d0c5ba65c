package update

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"aead.dev/minisign"

	"forge-studio/internal/testtool"
)

func (h *hub) compile(t *testing.T, number string) string {
	path := filepath.Join(t.TempDir(), programName())
	const here = "forge-studio/internal/update"
	testtool.Run(t, "go", "build", "-o", path, "-ldflags", fmt.Sprintf("-s -w -X forge-studio/internal/version.Number=%s -X %[2]s.repository=lab/app -X %[2]s.publicKey=%s -X %[2]s.api=%[4]s",
		number, here, h.public, h.URL), "forge-studio")
	return path
}

// startJob runs a job in another process until the test ends. Its program waits for a silent server.
func startJob(t *testing.T, program string) {
	reached := make(chan struct{})
	silent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		close(reached)
		<-r.Context().Done()
	}))
	flow := write(filepath.Join(t.TempDir(), "wait.yaml"), fmt.Appendf(nil, `{schema_version: 1, id: wait, name: Wait, version: 1, stages: [{name: Wait,
  type: custom, backend: command, steps: [{id: wait, module: '%s', args: [wait, '%s']}]}]}`, must(os.Executable()), silent.URL))
	job := exec.CommandContext(t.Context(), program, "run", flow, "--workflow", flow)
	if err := job.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = job.Wait(); silent.Close() })
	select {
	case <-reached:
	case <-time.After(time.Minute):
		t.Fatal("the job did not start")
	}
}

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "wait" {
		_, _ = http.Get(os.Args[2])
		return
	}
	m.Run()
}

func TestARealBinaryUpdatesItself(t *testing.T) {
	t.Setenv("CGO_ENABLED", "0")
	h := newHub(t)
	program := h.compile(t, "1.0.0")
	archive, name := archiveOf(programName(), must(os.ReadFile(h.compile(t, "2.0.0")))), ownArchive("2.0.0")
	_, otherKey, _ := minisign.GenerateKey(nil)
	publish := func() { h.publish("2.0.0", "1.0.0", h.key, archive) }
	for _, c := range []struct {
		name, flag string
		arrange    func()
		status     int
		says, then string
	}{
		{"no yes", "--json=false", publish, 0, "Faster SENSE", "1.0.0"},
		{"a changed download", "--yes", func() {
			publish()
			h.files["2.0.0/"+name] = bytes.Replace(archive, []byte("SENSE"), []byte("SENSA"), 1)
		}, 1, "differs from the file that was signed", "1.0.0"},
		{"a wrong key", "--yes", func() { h.publish("2.0.0", "1.0.0", otherKey, archive) }, 1, "signature does not fit", "1.0.0"},
		{"an older version", "--yes", func() { h.publish("0.9.0", "0.0.0", h.key, archive) }, 0, "is up to date", "1.0.0"},
		{"an older version under a newer tag", "--yes", func() { h.publish("0.9.0", "0.0.0", h.key, archive)["tag_name"] = "v3.0.0" }, 1, "signed as version 0.9.0", "1.0.0"},
		{"a cut connection", "--yes", func() {
			publish()
			h.intercept[name] = func(w http.ResponseWriter, _ *http.Request) {
				_, _ = w.Write(archive[:len(archive)/2])
				panic(http.ErrAbortHandler)
			}
		}, 1, "cut off", "1.0.0"},
		{"a 403", "--yes", func() {
			h.intercept["/releases"] = func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("X-RateLimit-Remaining", "0")
				w.WriteHeader(http.StatusForbidden)
			}
		}, 1, "limit on requests", "1.0.0"},
		{"a program that does not start", "--yes", func() { h.publish("2.0.0", "1.0.0", h.key, archiveOf(programName(), []byte("text"))) }, 1, "does not start", "1.0.0"},
		{"a running job", "--yes", func() { publish(); startJob(t, program) }, 1, "is running", "1.0.0"},
		{"a good release", "--yes", publish, 0, "Updated to 2.0.0", "2.0.0"},
	} {
		h.mu.Lock()
		h.reset()
		t.Setenv("FORGE_STUDIO_HOME", t.TempDir())
		c.arrange()
		h.mu.Unlock()
		command := exec.CommandContext(t.Context(), program, "update", c.flag)
		if said, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != c.status || !strings.Contains(string(said), c.says) {
			t.Errorf("%s: %v, and it said: %s", c.name, command.ProcessState, said)
		}
		if said := string(testtool.Run(t, program, "version")); !strings.Contains(said, c.then) {
			t.Fatalf("after %s it is %s", c.name, said)
		}
	}
}

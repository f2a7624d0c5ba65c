package update

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"aead.dev/minisign"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// hub answers on loopback as GitHub does.
type hub struct {
	*httptest.Server
	public   minisign.PublicKey
	key      minisign.PrivateKey
	releases []map[string]any
	files    map[string][]byte
	// intercept answers for the paths that end in its key.
	intercept map[string]http.HandlerFunc
	requests  atomic.Int64
	// mu orders what a test arranges with the requests of another process.
	mu sync.RWMutex
}

func newHub(t *testing.T) *hub {
	h := &hub{}
	h.public, h.key, _ = minisign.GenerateKey(nil)
	h.Server = httptest.NewServer(h)
	t.Cleanup(h.Close)
	h.reset()
	return h
}

func (h *hub) reset() {
	h.releases, h.files, h.intercept = []map[string]any{}, map[string][]byte{}, map[string]http.HandlerFunc{}
}

func (h *hub) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h.mu.RLock()
	defer h.mu.RUnlock()
	h.requests.Add(1)
	for suffix, handler := range h.intercept {
		if strings.HasSuffix(r.URL.Path, suffix) {
			handler(w, r)
			return
		}
	}
	if r.URL.Path == "/repos/lab/app/releases" {
		_ = json.NewEncoder(w).Encode(h.releases)
	} else if name, isAsset := strings.CutPrefix(r.URL.Path, "/download"); isAsset {
		http.Redirect(w, r, "/storage"+name, http.StatusFound)
	} else {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(h.files[strings.TrimPrefix(r.URL.Path, "/storage/")]))
	}
}

func (h *hub) publish(number, oldest string, key minisign.PrivateKey, archive []byte) map[string]any {
	sums := Checksums{Version: number, Oldest: oldest, Digests: map[string]string{ownArchive(number): fmt.Sprintf("%x", sha256.Sum256(archive))}}
	var assets []map[string]any
	for name, data := range map[string][]byte{ownArchive(number): archive, ChecksumsName: sums.Text(), SignatureName: sums.Signature(key)} {
		h.files[number+"/"+name] = data
		assets = append(assets, map[string]any{"name": name, "size": len(data), "browser_download_url": h.URL + "/download/" + number + "/" + name})
	}
	release := map[string]any{"tag_name": "v" + number, "body": "Faster SENSE", "html_url": h.URL + "/page", "assets": assets}
	h.releases = append(h.releases, release)
	return release
}

func programName() string {
	if runtime.GOOS == "windows" {
		return "forge-studio.exe"
	}
	return "forge-studio"
}

func archiveOf(name string, program []byte) []byte {
	var data bytes.Buffer
	if runtime.GOOS == "windows" {
		archive := zip.NewWriter(&data)
		must(must(archive.Create(name)).Write(program))
		_ = archive.Close()
		return data.Bytes()
	}
	zipped := must(gzip.NewWriterLevel(&data, gzip.NoCompression))
	archive := tar.NewWriter(zipped)
	_ = archive.WriteHeader(&tar.Header{Name: name, Mode: 0o755, Size: int64(len(program))})
	must(archive.Write(program))
	_ = errors.Join(archive.Close(), zipped.Close())
	return data.Bytes()
}

func write(path string, data []byte) string {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o755)); err != nil {
		panic(err)
	}
	return path
}

func (h *hub) build(t *testing.T, program string) Build {
	dir := t.TempDir()
	return Build{Version: "1.0.0", Repository: "lab/app", PublicKey: h.public.String(), API: h.URL,
		Executable: write(filepath.Join(dir, program), []byte("old")), Downloads: filepath.Join(dir, "downloads")}
}

func checked(t *testing.T, b Build, channel string) *Updater {
	t.Helper()
	u := New(b, func() {})
	if err := u.Check(t.Context(), channel, false); err != nil {
		t.Fatal(err)
	}
	return u
}

func TestABuildWithoutRepositoryOrKeyMakesNoRequest(t *testing.T) {
	h := newHub(t)
	noKey, own := h.build(t, "app"), Own("app", t.TempDir())
	noKey.PublicKey, own.API = "", h.URL
	for _, b := range []Build{noKey, own} {
		if u := checked(t, b, "beta"); u.Status().State != Off || u.Download(t.Context()) == nil || h.requests.Load() > 0 {
			t.Errorf("%+v after %d requests", u.Status(), h.requests.Load())
		}
	}
}

func TestChannels(t *testing.T) {
	h := newHub(t)
	for _, number := range []string{"1.9.0", "1.10.0", "2.0.0-beta.1", "0.9.0", "nightly"} {
		h.publish(number, "0.0.0", h.key, nil)
	}
	h.publish("1.11.0", "0.0.0", h.key, nil)["prerelease"] = true
	h.publish("3.0.0", "0.0.0", h.key, nil)["draft"] = true
	for channel, want := range map[string]string{"stable": "1.10.0", "beta": "2.0.0-beta.1"} {
		if got := checked(t, h.build(t, "app"), channel).Status(); got.State != Available || got.Release.Version != want || got.Release.Notes != "Faster SENSE" {
			t.Errorf("%s offers %+v", channel, got.Release)
		}
	}
}

func TestSomeCopiesArePointedToTheReleasePage(t *testing.T) {
	h := newHub(t)
	h.publish("2.0.0", "1.5.0", h.key, nil)
	packaged := h.build(t, "usr/bin/forge-studio")
	write(filepath.Join(packaged.Executable, "../../share/forge-studio/package"), []byte("rpm\n"))
	for want, b := range map[string]Build{"new .rpm": packaged, "1.5.0 or later": h.build(t, "app")} {
		if u := checked(t, b, "stable"); !strings.Contains(u.Status().Manual, want) || u.Download(t.Context()) == nil {
			t.Errorf("want %q, got %+v", want, u.Status())
		}
	}
}

func TestOnlyACheckThatWasAskedForShowsItsError(t *testing.T) {
	h := newHub(t)
	u := New(h.build(t, "app"), func() {})
	h.intercept["/releases"] = func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	for _, quiet := range []bool{true, false} {
		if err := u.Check(t.Context(), "stable", quiet); err == nil || strings.Contains(u.Status().Error, "cannot reach") == quiet || u.Status().State != Unchecked {
			t.Errorf("quiet %v: %v, %+v", quiet, err, u.Status())
		}
	}
}

func TestADownloadShowsProgressAndCanBeCancelled(t *testing.T) {
	h := newHub(t)
	h.publish("2.0.0", "0.0.0", h.key, make([]byte, 1<<20))
	h.intercept[ownArchive("2.0.0")] = func(w http.ResponseWriter, r *http.Request) {
		for r.Context().Err() == nil {
			_, _ = w.Write(make([]byte, 1000))
			w.(http.Flusher).Flush()
			time.Sleep(20 * time.Millisecond)
		}
	}
	b := h.build(t, "app")
	u := checked(t, b, "stable")
	u.changed = func() {
		if u.Status().Received > 0 {
			u.Cancel()
		}
	}
	err := u.Download(t.Context())
	if left, _ := os.ReadDir(b.Downloads); !errors.Is(err, context.Canceled) || u.Status().State != Available || u.Status().Error != "" || len(left) > 0 {
		t.Errorf("%v, %+v, %v", err, u.Status(), left)
	}
}

func TestTheOldVersionStaysUntilTheNewWindowHasStarted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins for a window are shell scripts")
	}
	const app = "/Contents/MacOS/forge-studio"
	for installed, archived := range map[string]string{"renamed": "forge-studio", "Renamed.app" + app: "FORGE Studio.app" + app} {
		for status, updates := range []bool{true, false} {
			h, script := newHub(t), fmt.Sprintf("#!/bin/sh\n[ \"$1\" = version ] && echo forge-studio 2.0.0 || exit %d\n", status)
			h.publish("2.0.0", "1.0.0", h.key, archiveOf(archived, []byte(script)))
			b := h.build(t, installed)
			u := checked(t, b, "stable")
			if err := errors.Join(u.Download(t.Context()), u.Stage(t.Context())); err != nil || string(must(os.ReadFile(b.Executable))) != "old" {
				t.Fatalf("staging replaced the program, or failed: %v", err)
			}
			err := u.Install(func(executable string) error { return Launch(executable, time.Minute) })
			if now := string(must(os.ReadFile(b.Executable))); (err == nil) != updates || now != map[bool]string{true: script, false: "old"}[updates] {
				t.Errorf("%s, whose window exits with %d, is %q: %v", installed, status, now, err)
			}
		}
	}
}

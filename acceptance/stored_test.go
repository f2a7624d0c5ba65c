//go:build linux

package acceptance

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forge-studio/internal/batch"
	"forge-studio/internal/library"
	"forge-studio/internal/settings"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
	"forge-studio/internal/uistate"
)

// storedUser is a user with what a release stored, as if it had been written in the user's folder.
func storedUser(t *testing.T, release string) *user {
	u := &user{T: t, dir: t.TempDir()}
	u.env = append(os.Environ(), "FORGE_STUDIO_HOME="+u.path("home"))
	stored := os.DirFS(filepath.Join("../testdata/stored", release))
	testtool.Must(t, fs.WalkDir(stored, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(stored, name)
		if text := string(data); strings.HasPrefix(name, "home/cache/") { // its entries are sealed
			u.write(name, text)
		} else {
			u.write(name, strings.ReplaceAll(text, "/srv/stored", u.dir))
		}
		return err
	}))
	return u
}

func TestWhatRelease010StoredOpensWhole(t *testing.T) {
	t.Parallel()
	u := storedUser(t, "0.1.0")
	var values settings.Settings
	var workflows, packs, entries []map[string]any
	u.finish(u.start("settings", "get"), 0, &values)
	u.finish(u.start("workflows"), 0, &workflows)
	u.finish(u.start("pack", "list"), 0, &packs)
	u.finish(u.start("cache", "list"), 0, &entries)
	if values.Theme != "dark" || values.Cache.MaxGB != 12.5 || values.Slurm.Memory != "16G" {
		t.Errorf("settings = %+v", values)
	}
	if got := fmt.Sprint(workflows[len(workflows)-2:]); strings.Count(got, "valid:true") != 2 || !strings.Contains(got, "id:study") || !strings.Contains(got, "source:pack") {
		t.Errorf("workflows = %s", got)
	}
	if len(packs) != 1 || len(entries) != 2 || entries[0]["workflow"] != "study" {
		t.Errorf("packs = %v, cache = %v", packs, entries)
	}
	if cards, faults := (library.Library{Folders: settings.FoldersBelow(u.path("home"))}).Cards(); len(faults) > 0 || cards[len(cards)-1].ID != "report" {
		t.Errorf("the card was not read: %v", faults)
	}
	window, err := uistate.Open(u.path("home/window.json"))
	if state := window.Get(); err != nil || len(state.Recent) != 1 || state.Choices.Values["study"]["report.gain"] != 2.5 {
		t.Errorf("the window's state = %+v, %v", state, err)
	}

	jobs := u.history()
	for i, state := range []string{"interrupted", "interrupted", "failed", "completed"} {
		if len(jobs) != 4 || jobs[i].State != state {
			t.Fatalf("history = %+v", jobs)
		}
		for _, command := range []string{"resume", "rerun"} {
			u.wantResult(u.job(command, jobs[i].JobID, "--auto-approve"), fmt.Sprintf("%d.5 4448\n", 5-i))
		}
	}
}

func TestQueueOfRelease010GoesOn(t *testing.T) {
	t.Parallel()
	u := storedUser(t, "0.1.0")
	queue := filepath.Base(first(filepath.Glob(u.path("out/batch_*"))))
	testtool.Must(t, os.Rename(u.path("out/"+queue), u.path("home/queue"))) // the window's queue has the same format
	app, err := studio.Open(studio.Options{Home: u.path("home"), Executable: binary})
	testtool.Must(t, err)
	defer app.Close()
	stored, err := app.Queue()
	testtool.Must(t, err)
	testtool.Must(t, app.StartBatch(stored.View(0, 0).Config))
	stored.Wait()
	if jobs := u.history(); len(jobs) != 4 || stored.View(0, 0).Counts[batch.Done] != 1 {
		t.Fatalf("queue = %+v, history = %+v", stored.View(0, -1), jobs)
	}
	u.wantResult(u.history()[0], "5.5 4448\n")
}

func first(paths []string, _ error) string { return paths[0] }

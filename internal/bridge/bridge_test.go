package bridge

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forge-studio/internal/batch"
	"forge-studio/internal/history"
	"forge-studio/internal/studio"
	"forge-studio/internal/uistate"
)

const pickerWorkflow = `schema_version: 1
id: picker
name: Picker
version: 1
stages:
  - name: Copy
    type: custom
    backend: command
    steps:
      - id: copy
        module: cp
        params:
          atlas: {type: string, file_picker: true, default: ""}
          weight: {type: float, default: 1, max: 2000}
`

// fakeHost answers every dialog with the same paths.
type fakeHost struct {
	answer []string
	opened []string
}

func (h *fakeHost) Emit(string, any)                {}
func (h *fakeHost) Choose(Dialog) ([]string, error) { return h.answer, nil }
func (h *fakeHost) OpenURL(url string)              { h.opened = append(h.opened, url) }
func (h *fakeHost) CopyText(string) error           { return nil }
func (h *fakeHost) Open(string) error               { return nil }
func (h *fakeHost) Quit()                           {}

func start(t *testing.T, home string, host Host) Window {
	t.Helper()
	write(t, filepath.Join(home, "workflows", "picker.yaml"), pickerWorkflow)
	s, err := studio.Open(studio.Options{Home: home})
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	t.Cleanup(func() {
		stop()
		s.Close()
	})
	return New(ctx, s, host)
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func errorOf[T any](_ T, err error) error { return err }

func withValues(values map[string]any) studio.Request {
	return studio.Request{Workflow: "picker", Options: history.Options{Values: values}}
}

func TestEveryBindingRefusesPathsThatWereNeverPicked(t *testing.T) {
	dir := t.TempDir()
	picked := write(t, filepath.Join(dir, "picked.dat"), "picked")
	other := write(t, filepath.Join(dir, "other.yaml"), pickerWorkflow)
	swapped := write(t, filepath.Join(dir, "swapped.dat"), "picked")
	a := start(t, t.TempDir(), &fakeHost{answer: []string{picked, swapped, dir}}).API
	if _, err := a.Pick(PickScans); err != nil {
		t.Fatal(err)
	}
	paths := []string{other, picked + "/../other.yaml", dir + "/../" + filepath.Base(dir) + "/other.yaml"}
	if os.Remove(swapped) == nil && os.Symlink(other, swapped) == nil {
		paths = append(paths, swapped)
	}

	for _, path := range paths {
		job := func(change func(*studio.Request)) error {
			request := withValues(map[string]any{})
			request.InputPath = picked
			change(&request)
			if _, err := a.Preflight(request); err == nil {
				return nil
			}
			return errorOf(a.Start(request))
		}
		for name, err := range map[string]error{
			"Inspect":        errorOf(a.Inspect(path, 0)),
			"OpenImage":      errorOf(a.OpenImage(path)),
			"ImportWorkflow": errorOf(a.ImportWorkflow(path)),
			"ExportJob":      errorOf(a.ExportJob("", "bids", path, "01", false)),
			"AddToBatch":     errorOf(a.AddToBatch([]string{picked, path}, "")),
			"watched folder": a.StartBatch(batch.Config{Watch: []string{path}}),
			"batch output":   a.StartBatch(batch.Config{OutputDir: path}),
			"ImportYarra":    errorOf(a.ImportYarra(path)),
			"InspectPack":    errorOf(a.InspectPack(path)),
			"InstallPack":    errorOf(a.InstallPack(path, "")),
			"TestTool":       errorOf(a.TestTool("python", path)),
			"python.path":    errorOf(a.SetSetting("python.path", path)),
			"output.folder":  errorOf(a.SetSetting("output.folder", path)),
			"modules.paths":  errorOf(a.SetSetting("modules.paths", []any{dir, path})),
			"Remember":       a.Remember(uistate.Choices{OutputDir: path}),
			"input":          job(func(r *studio.Request) { r.InputPath = path }),
			"output":         job(func(r *studio.Request) { r.OutputDir = path }),
			"calibration":    job(func(r *studio.Request) { r.Options.CalibrationPath = path }),
			"file parameter": job(func(r *studio.Request) { r.Options.Values["copy.atlas"] = path }),
		} {
			if err == nil || !strings.Contains(err.Error(), "neither picked") {
				t.Errorf("%s with %s: %v", name, path, err)
			}
		}
		for name, err := range map[string]error{
			"workflow":          job(func(r *studio.Request) { r.Workflow = path }),
			"another spelling":  errorOf(a.SetSetting(" Output.Folder", path)),
			"WorkflowText":      errorOf(a.WorkflowText(path)),
			"DuplicateWorkflow": errorOf(a.DuplicateWorkflow(path)),
			"DeleteWorkflow":    a.DeleteWorkflow(path),
			"ExportWorkflow":    errorOf(a.ExportWorkflow(path, AsPack)),
			"ExportPack":        errorOf(a.ExportPack(path)),
			"RemovePack":        a.RemovePack(dir),
			"DeleteCard":        a.DeleteCard(path),
			"Show":              a.Show(Place(path)),
		} {
			if err == nil {
				t.Errorf("%s takes %s", name, path)
			}
		}
	}
	if input, err := a.Inspect(picked, 0); err != nil || input.Bytes != 6 || input.Problem == "" {
		t.Errorf("the picked file gives %+v, %v", input, err)
	}
}

func TestAJobCannotBeNamedByItsFolder(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, history.RecordName), `{"format_version": 1, "job_id": "a", "state": "completed"}`)
	a := start(t, t.TempDir(), &fakeHost{}).API
	if _, err := a.studio.Job(dir); err != nil {
		t.Fatal(err)
	}
	for i, err := range []error{
		errorOf(a.Job(dir)), errorOf(a.JobLog(dir)), errorOf(a.Gallery(dir)), errorOf(a.Review(dir)),
		errorOf(a.Resume(dir)), errorOf(a.Rerun(dir)), a.ShowJob(dir), a.DeleteJob(dir),
	} {
		if err == nil || !strings.Contains(err.Error(), "not the id of a job") {
			t.Errorf("call %d gives %v", i, err)
		}
	}
}

func TestAJobNeedsAttentionAtAGateOrWhenItStopsShort(t *testing.T) {
	for _, c := range []struct {
		state  history.State
		status history.Status
		want   bool
	}{
		{history.Running, history.StageRunning, false},
		{history.Completed, history.StageComplete, false},
		{history.Running, history.StageGated, true},
		{history.Failed, history.StageFailed, true},
		{history.Cancelled, history.StagePending, true},
	} {
		record := history.Record{State: c.state, Stages: []history.Stage{{Status: history.StageCached}, {Status: c.status, Gate: &history.Gate{}}}}
		if got := needsAttention(record); got != c.want {
			t.Errorf("a %s job with a %s stage: got %v", c.state, c.status, got)
		}
	}
}

func TestOnlyPickedPathsAreRemembered(t *testing.T) {
	home, dir := t.TempDir(), t.TempDir()
	picked, other := write(t, filepath.Join(dir, "a"), ""), write(t, filepath.Join(dir, "b"), "")
	for path, want := range map[string]bool{picked: true, other: false} {
		w := start(t, home, &fakeHost{})
		w.Open(picked)
		if err := w.API.Remember(uistate.Choices{Values: map[string]map[string]any{"picker": {"copy.atlas": path}}}); err != nil {
			t.Fatal(err)
		}
		_, err := start(t, home, &fakeHost{}).API.Preflight(withValues(map[string]any{"copy.atlas": path}))
		if (err == nil) != want {
			t.Errorf("after a restart %s gives %v", path, err)
		}
	}
}

func TestFieldsAreReadAsPeopleTypeThem(t *testing.T) {
	a := start(t, t.TempDir(), &fakeHost{}).API
	for text, want := range map[string]string{" 0,5 ": "", "1 000,5": "", "1,000": "could mean", "3000": "maximum", "": "not a number"} {
		result, err := a.Preflight(withValues(map[string]any{"copy.weight": text}))
		if got := result.Fields["copy.weight"]; err != nil || !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%q gives %q, %v", text, got, err)
		}
	}
}

func TestFilesWaitForThePage(t *testing.T) {
	w := start(t, t.TempDir(), &fakeHost{})
	w.Open("", "a.MRD", "b.forgepack", "c.nii.gz", t.TempDir())
	first, _ := w.API.Boot()
	var kinds []string
	for _, file := range first.Opened {
		kinds = append(kinds, string(file.Kind))
	}
	if again, _ := w.API.Boot(); strings.Join(kinds, " ") != "input pack image folder" || again.Opened != nil {
		t.Errorf("the first page gets %v, and the next %v", kinds, again.Opened)
	}
}

func TestOnlyWebLinksAreOpened(t *testing.T) {
	host := &fakeHost{}
	a := start(t, t.TempDir(), host).API
	for _, link := range []string{"file:///a", "javascript:void(0)", "--help", "https://example.org/notes"} {
		_ = a.OpenLink(link)
	}
	if len(host.opened) != 1 || host.opened[0] != "https://example.org/notes" {
		t.Errorf("opened %v", host.opened)
	}
}

func TestPanicsAndNaNBecomeErrors(t *testing.T) {
	a := start(t, t.TempDir(), &fakeHost{}).API
	for _, work := range []func() float64{math.NaN, func() float64 { panic("bug") }} {
		value, err := func() (value float64, err error) {
			defer a.settle(&value, &err)
			return work(), nil
		}()
		if err == nil || value != 0 {
			t.Errorf("got %v, %v", value, err)
		}
	}
}

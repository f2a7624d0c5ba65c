package command

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/backend"
	"forge-studio/internal/workflow"
)

const workName = "work"

// workFolder is Yarra's %rid: the scan, a task file, and what earlier programs wrote beside them.
// Each stage has its own, which keeps only what that stage changed, so that it can be cached.
type workFolder struct {
	dir    string
	placed map[string]fs.FileInfo
}

func (w workFolder) fill(call backend.Call, step backend.Step, taskName string) error {
	if err := os.MkdirAll(w.dir, 0o777); err != nil {
		return err
	}
	task := filepath.Join(w.dir, taskName)
	if err := os.WriteFile(task, []byte(taskFile(call, step)), 0o666); err != nil {
		return err
	}
	if err := w.note(task); err != nil {
		return err
	}
	for _, original := range []string{call.Input.Path, call.Calibration} {
		// Pre-processing is there to change the scan, so it never gets the user's own file.
		if err := w.place(filepath.Base(original), original, step.Yarra != workflow.YarraPre); err != nil {
			return err
		}
	}
	for _, earlier := range earlierFolders(call, workName) {
		err := filepath.WalkDir(earlier, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			return w.place(path[len(earlier)+1:], path, false)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (w workFolder) place(name, original string, mayLink bool) error {
	if original == "" {
		return nil
	}
	path := filepath.Join(w.dir, name)
	if !mayLink || os.Symlink(original, path) != nil {
		if err := atomicfile.Copy(path, original); err != nil {
			return err
		}
	}
	return w.note(path)
}

// note dates a copy back, so that a change in the same tick of the clock shows.
func (w workFolder) note(path string) error {
	info, err := os.Lstat(path)
	if err == nil && info.Mode().IsRegular() {
		_ = os.Chtimes(path, time.Time{}, info.ModTime().Add(-time.Minute))
		info, err = os.Lstat(path)
	}
	w.placed[path] = info
	return err
}

func (w workFolder) tidy() {
	for path, before := range w.placed {
		if now, err := os.Lstat(path); err == nil && before != nil && now.Size() == before.Size() && now.ModTime().Equal(before.ModTime()) {
			_ = os.Remove(path)
		}
	}
	_ = os.Remove(w.dir) // if it is empty
}

// taskFile is what a Yarra client sends along with a scan, without the patient's name.
func taskFile(call backend.Call, step backend.Step) string {
	var text strings.Builder
	set := func(key string, value any) {
		if plain := workflow.FormatValue(value); strings.ContainsAny(plain, "\";,=\\\n") {
			fmt.Fprintf(&text, "%s=%q\n", key, plain)
		} else if plain != "" {
			fmt.Fprintf(&text, "%s=%s\n", key, plain)
		}
	}
	mode, _ := workflow.SplitName(step.Mode.File)
	text.WriteString("[Task]\n")
	set("ReconMode", mode)
	set("ScanFile", filepath.Base(call.Input.Path))
	set("ACC", step.Values["accession"])
	set("ParamValue", step.Values["param"])
	set("Param2Value", step.Values["param2"])
	if call.Calibration == "" {
		return text.String() + "AdjustmentFilesCount=0\n"
	}
	text.WriteString("AdjustmentFilesCount=1\n\n[AdjustmentFiles]\n")
	set("0", filepath.Base(call.Calibration))
	return text.String()
}

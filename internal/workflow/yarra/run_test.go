//go:build unix

package yarra_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forge-studio/internal/cli"
	"forge-studio/internal/history"
	"forge-studio/internal/settings"
	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
)

// TestMain lets the test binary stand in for forge-studio, which an exported mode calls.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && !strings.HasPrefix(os.Args[1], "-") {
		os.Exit(cli.Main(os.Args[1:], nil))
	}
	os.Exit(m.Run())
}

// server is a Yarra installation, and an app beside it.
type server struct {
	*testing.T
	*studio.Studio
	dir string
}

func newServer(t *testing.T) server {
	dir := filepath.Join(t.TempDir(), "Yarra server")
	t.Setenv(settings.HomeVariable, filepath.Join(dir, "home"))
	app, err := studio.Open(studio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(app.Close)
	return server{t, app, dir}
}

func (s server) write(name, text string) string {
	path := filepath.Join(s.dir, name)
	_ = os.MkdirAll(filepath.Dir(path), 0o777)
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		s.Fatal(err)
	}
	return path
}

func (s server) read(path string) string { return testtool.Read(s, path) }

func (s server) importMode(text string) studio.YarraImport {
	mode := s.write("modes/Demo.mode", text)
	imported, err := s.ImportYarra(s.Context(), mode, "")
	if err != nil {
		s.Fatal(err)
	}
	_ = os.Remove(mode) // the workflow stands alone
	return imported
}

func (s server) run(id, scan string, values map[string]any) (history.Record, error) {
	if record, err := s.Start(studio.Request{Workflow: id, InputPath: scan, Options: history.Options{Values: values}}); err != nil {
		return record, err
	}
	return s.Wait()
}

func TestAnImportedModeRuns(t *testing.T) {
	s := newServer(t)
	s.write("modules_user/Demo/prepare.sh", "#!/bin/sh\necho \"prepared $3\" >> \"$1/$2\"\n")
	s.write("modules_user/Demo/recon.sh", "#!/bin/sh\nmkdir \"$2/series\"\n{ cat \"$1\"; grep ^Greeting \"$3\"; echo \"$4\"; grep ParamValue \"$5\"; } > \"$2/series/image.txt\"\n")
	s.write("modules_user/Demo/label.sh", "#!/bin/sh\nmv \"$1/series\" \"$2\" && echo \"accession $3\" >> \"$2/series/image.txt\"\n")
	scan, sent := s.write("scans/my scan.dat", "raw\n"), filepath.Join(s.dir, "modes", "sent")
	imported := s.importMode(s.read("testdata/Demo.mode"))
	if len(imported.Missing) > 0 || len(imported.Warnings) != 1 {
		t.Errorf("the import gave %+v", imported)
	}
	for _, c := range []struct {
		param  string
		status history.Status
	}{{"34", history.StageComplete}, {"34", history.StageCached}, {"55", history.StageComplete}} {
		_ = os.RemoveAll(sent)
		record, err := s.run(imported.ID, scan, map[string]any{"reconstruction.param": c.param})
		if err != nil {
			t.Fatal(err)
		}
		want := "raw\nprepared " + c.param + "\nGreeting=hello\none; argument, {input}\nParamValue=" + c.param + "\naccession 0\n"
		if got := s.read(record.OutputPaths[0]); got != want || len(record.OutputPaths) != 1 || s.read(sent+"/series/image.txt") != want {
			t.Errorf("%v holds %q, want %q", record.OutputPaths, got, want)
		}
		if record.Stages[3].Status != c.status || record.Stages[4].Status != history.StageComplete {
			t.Errorf("post-processing was %s, and the transfer %s", record.Stages[3].Status, record.Stages[4].Status)
		}
	}
	if files, _ := os.ReadDir(filepath.Dir(scan)); s.read(scan) != "raw\n" || len(files) != 1 {
		t.Error("the user's scan or its folder was changed")
	}
}

func TestAChangedModuleFolderRunsAgain(t *testing.T) {
	for _, program := range []string{"Bin=sh\nArgs=-c %hqcp '%bu/Demo/src/'* '%rod'%hq", "Bin=%bu/Demo/start.sh\nArgs=%rod"} {
		s := newServer(t)
		s.write("modules_user/Demo/start.sh", "#!/bin/sh\ncp \"$(dirname \"$0\")\"/src/* \"$1\"\n")
		id := s.importMode("[Reconstruction]\n" + program).ID
		for _, value := range []string{"old", "newer"} {
			s.write("modules_user/Demo/src/value", value)
			if record, err := s.run(id, s.write("scan.dat", "raw"), nil); err != nil || s.read(record.OutputPaths[0]) != value {
				t.Errorf("%s: the result is not %q: %v", program, value, err)
			}
		}
	}
}

func TestAFailedOrSilentProgramFailsTheJob(t *testing.T) {
	for program, want := range map[string]string{"true": "(%rod) empty", "false": "status 1"} {
		s := newServer(t)
		if _, err := s.run(s.importMode("[Reconstruction]\nBin="+program).ID, s.write("scan.dat", "raw"), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", program, err)
		}
	}
}

func TestMissingProgramsAreNamed(t *testing.T) {
	s := newServer(t)
	s.write("modules/README", "")
	got := s.importMode("[Reconstruction]\nBin=true\n[PostProcessing]\nBin=%bd/SetDCMTags").Missing
	if !slices.Equal(got, []string{filepath.Join(s.dir, "modules", "SetDCMTags")}) {
		t.Errorf("missing are %q", got)
	}
}

func TestAnExportedModeRunsTheWorkflow(t *testing.T) {
	s := newServer(t)
	mode := filepath.Join(s.dir, "FFT.mode")
	if err := s.ExportYarra("cartesian-fft", mode); err != nil {
		t.Fatal(err)
	}
	scan, err := s.SamplePath()
	if err != nil {
		t.Fatal(err)
	}
	record, err := s.run(s.importMode(s.read(mode)).ID, scan, nil)
	if err != nil || !slices.ContainsFunc(record.OutputPaths, func(path string) bool { return strings.Contains(path, ".nii") }) {
		t.Errorf("the outputs are %q: %v", record.OutputPaths, err)
	}
}

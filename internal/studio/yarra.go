package studio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/document"
	"forge-studio/internal/event"
	"forge-studio/internal/job"
	"forge-studio/internal/library"
	"forge-studio/internal/locate"
	"forge-studio/internal/settings"
	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
	"forge-studio/internal/workflow/yarra"
)

// YarraImport is a workflow that was made from a mode.
type YarraImport struct {
	ID   string `json:"id"`
	Path string `json:"path"`
	// Missing are the mode's programs that this machine lacks.
	Missing  []string `json:"missing"`
	Warnings []string `json:"warnings"`
}

// ImportYarra writes a mode's workflow to output, whose name gives the id. With an empty output it
// goes among the user's workflows.
func (s *Studio) ImportYarra(ctx context.Context, modeFile, output string) (YarraImport, error) {
	modeFile, output = settings.AbsolutePath(modeFile), settings.AbsolutePath(output)
	mode, err := textfile.Read(modeFile)
	if err != nil {
		return YarraImport{}, err
	}
	if output != "" && !library.IsYAML(output) {
		return YarraImport{}, fmt.Errorf("%s: a workflow's file name ends in .yaml", output)
	}
	machine := yarra.Machine{Modules: s.folders.Modules}
	if matlab, err := locate.MATLAB(s.Settings().MATLAB.Path); err == nil && !locate.IsOctave(matlab) {
		machine.MATLAB = matlab
	}
	id, _ := workflow.SplitName(cmp.Or(output, modeFile))
	text, problems := yarra.Import(modeFile, mode, id, machine)
	if err := problems.Err(); err != nil {
		return YarraImport{}, err
	}
	entry, err := s.keepImported(text, output)
	if err != nil {
		return YarraImport{}, err
	}
	result := YarraImport{ID: entry.ID, Path: entry.Path, Missing: []string{}, Warnings: importWarnings(entry.Workflow, problems)}
	snapshot := s.finder().Take(entry.Workflow, entry.Path, entry.Text)
	trial, err := job.Prepare(ctx, s.environment(snapshot), job.Spec{Snapshot: snapshot})
	if err != nil {
		return result, err
	}
	for i, missing := range trial.MissingByStage() {
		if len(missing) > 0 {
			result.Missing = append(result.Missing, entry.Workflow.Stages[i].Steps[0].Module)
		}
	}
	return result, nil
}

func (s *Studio) keepImported(text, output string) (library.Entry, error) {
	if output != "" {
		if err := writeFile(output, []byte(text)); err != nil {
			return library.Entry{}, err
		}
		entry := library.ReadFile(output)
		return entry, entry.Problems.Err()
	}
	defer s.announce(event.KindWorkflows)
	w, _ := workflow.Parse("workflow", textfile.Text{Content: text})
	id, err := s.library.Add(library.Entry{Workflow: w, Text: text})
	if err != nil {
		return library.Entry{}, err
	}
	return s.library.Get(id)
}

func importWarnings(w *workflow.Workflow, problems document.Problems) []string {
	warnings := []string{}
	for _, problem := range problems {
		warnings = append(warnings, fmt.Sprintf("line %d: %s; %s", problem.Line, problem.Message, problem.Hint))
	}
	for _, stage := range w.Stages {
		if step := stage.Steps[0]; step.Yarra == workflow.YarraTransfer {
			warnings = append(warnings, fmt.Sprintf("the stage %q sends the images on with %s in every run; switch it off to keep them here", stage.Name, filepath.Base(step.Module)))
		}
	}
	return warnings
}

// ExportYarra writes the mode for a workflow, given by its id or its file.
func (s *Studio) ExportYarra(idOrFile, output string) error {
	entry, err := s.library.Open(idOrFile)
	if err != nil {
		return err
	}
	if entry.Workflow == nil {
		return entry.Problems.Err()
	}
	if output = settings.AbsolutePath(output); strings.EqualFold(output, entry.Path) {
		return errors.New("the mode would replace the workflow itself; give a name that ends in .mode")
	}
	return writeFile(output, []byte(yarra.Export(entry.Workflow, s.executable(), cmp.Or(entry.Path, entry.ID))))
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

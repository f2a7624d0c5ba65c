package studio

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/document"
	"forge-studio/internal/event"
	"forge-studio/internal/job"
	"forge-studio/internal/library"
	"forge-studio/internal/settings"
	"forge-studio/internal/source"
	"forge-studio/internal/textfile"
	"forge-studio/internal/typed"
	"forge-studio/internal/workflow"
	"forge-studio/internal/workflow/palette"
)

// Workflows lists every workflow, the broken ones too.
func (s *Studio) Workflows() []library.Entry { return s.library.Workflows() }

// WorkflowText returns a workflow's YAML.
func (s *Studio) WorkflowText(id string) (string, error) {
	entry, err := s.library.Get(id)
	return entry.Text, err
}

// CheckWorkflow validates text from the editor. The id names the entry being edited, or is empty.
func (s *Studio) CheckWorkflow(text, id string) document.Problems {
	path := filepath.Join(s.folders.Workflows, "workflow.yaml")
	if entry, err := s.library.Get(id); id != "" && err == nil && entry.Path != "" {
		path = entry.Path
	}
	decoded, err := textfile.Decode([]byte(text))
	if err != nil {
		return document.Problems{{Severity: document.Error, File: path, Message: err.Error()}}
	}
	w, doc := workflow.Parse(path, decoded)
	if w != nil {
		s.warnOfMissing(s.ctx, s.finder().Take(w, path, text), doc)
	}
	return append(document.Problems{}, doc.Problems...)
}

// Validate checks a workflow or a palette card. What this machine lacks is a warning.
func (s *Studio) Validate(ctx context.Context, path string) document.Problems {
	entry := library.ReadFile(settings.AbsolutePath(path))
	if palette.IsCard(entry.Document) {
		_, problems := palette.Parse(entry.Path, textfile.Text{Content: entry.Text})
		return problems
	}
	if doc := entry.Document; entry.Workflow != nil {
		snapshot := s.finder().Take(entry.Workflow, entry.Path, entry.Text)
		s.warnOfMissing(ctx, snapshot, doc)
		if missing, err := s.missingRequirements(ctx, snapshot); err != nil {
			doc.Warn(doc.Root.Get("python_requirements"), "", "%v", err)
		} else if len(missing) > 0 {
			doc.Warn(doc.Root.Get("python_requirements"), "`run --install-requirements` makes a virtual environment", "Python lacks %s", strings.Join(missing, ", "))
		}
	}
	return entry.Document.Problems
}

func (s *Studio) warnOfMissing(ctx context.Context, snapshot *source.Snapshot, doc *document.Document) {
	if trial, err := job.Prepare(ctx, s.environment(snapshot), job.Spec{Snapshot: snapshot}); err == nil {
		for i, missing := range trial.MissingByStage() {
			for _, what := range missing {
				message, hint, _ := strings.Cut(what, "; ")
				doc.Warn(doc.Root.Get("stages", strconv.Itoa(i)), hint, "%s", message)
			}
		}
	}
	known := s.colormapNames()
	check := func(node *document.Node) {
		if node == nil {
			return
		}
		if _, ok := typed.Choice(node.Text, known); !ok {
			doc.Warn(node, "did you mean "+typed.Nearest(node.Text, known)+"?", "the colormap %q is not installed, so gray is used", node.Text)
		}
	}
	check(doc.Root.Get("viewer", "base_colormap"))
	for _, stage := range doc.Root.Get("stages").Items() {
		for _, file := range stage.Get("output", "files").Items() {
			check(file.Get("colormap"))
		}
	}
}

func (s *Studio) colormapNames() []string {
	return slices.Concat(workflow.Colormaps, slices.Sorted(maps.Keys(s.Colormaps())))
}

// SaveWorkflow writes a user's workflow. PreviousID names the entry that was edited, or is empty.
func (s *Studio) SaveWorkflow(text, previousID string) (id string, err error) {
	defer s.announce(event.KindWorkflows)
	return s.library.Save(text, previousID)
}

// DuplicateWorkflow copies any workflow among the user's own.
func (s *Studio) DuplicateWorkflow(id string) (newID string, err error) {
	entry, err := s.library.Get(id)
	if err != nil {
		return "", err
	}
	defer s.announce(event.KindWorkflows)
	return s.library.Add(entry)
}

// ImportWorkflow copies a file among the user's workflows.
func (s *Studio) ImportWorkflow(path string) (id string, err error) {
	defer s.announce(event.KindWorkflows)
	return s.library.Add(library.ReadFile(path))
}

// ExportWorkflow writes a workflow's YAML to a file.
func (s *Studio) ExportWorkflow(id, path string) error {
	text, err := s.WorkflowText(id)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, []byte(text))
}

// DeleteWorkflow removes a user's workflow.
func (s *Studio) DeleteWorkflow(id string) error {
	defer s.announce(event.KindWorkflows)
	return s.library.Delete(id)
}

// Palette lists the cards. A broken one is left out, and the log file says why.
func (s *Studio) Palette() []palette.Card {
	cards, faults := s.library.Cards()
	for _, fault := range faults {
		s.log.Warn().Err(fault).Msg("a palette card was left out")
	}
	return cards
}

// SaveCard adds a card, given as the text of its file.
func (s *Studio) SaveCard(text string) error {
	defer s.announce(event.KindWorkflows)
	return s.library.SaveCard(text)
}

// DeleteCard removes a user's card.
func (s *Studio) DeleteCard(id string) error {
	defer s.announce(event.KindWorkflows)
	return s.library.DeleteCard(id)
}

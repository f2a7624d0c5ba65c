package bridge

import (
	"fmt"

	"forge-studio/internal/document"
	"forge-studio/internal/library"
	"forge-studio/internal/workflow/palette"
)

// Workflows lists every workflow, broken ones too.
func (a *API) Workflows() (entries []library.Entry, err error) {
	defer a.settle(&entries, &err)
	return a.studio.Workflows(), nil
}

// entry finds a workflow by its id. Where studio also takes a file's name, the page may not give one.
func (a *API) entry(id string) (library.Entry, error) {
	for _, entry := range a.studio.Workflows() {
		if entry.ID == id {
			return entry, nil
		}
	}
	return library.Entry{}, fmt.Errorf("there is no workflow %q", id)
}

// WorkflowText returns a workflow's YAML.
func (a *API) WorkflowText(id string) (string, error) {
	if _, err := a.entry(id); err != nil {
		return "", err
	}
	return a.studio.WorkflowText(id)
}

// CheckWorkflow validates YAML. The id is that of the workflow being edited, or empty.
func (a *API) CheckWorkflow(text, id string) (problems document.Problems, err error) {
	defer a.settle(&problems, &err)
	return a.studio.CheckWorkflow(text, a.knownID(id)), nil
}

// SaveWorkflow stores YAML as a user workflow, and returns its id. previousID is empty for a new one.
func (a *API) SaveWorkflow(text, previousID string) (id string, err error) {
	defer a.settle(&id, &err)
	return a.studio.SaveWorkflow(text, a.knownID(previousID))
}

// knownID returns "" for a workflow that was deleted while it was being edited.
func (a *API) knownID(id string) string {
	entry, _ := a.entry(id)
	return entry.ID
}

// DuplicateWorkflow makes a user workflow from any other, and returns its id.
func (a *API) DuplicateWorkflow(id string) (string, error) {
	if _, err := a.entry(id); err != nil {
		return "", err
	}
	return a.studio.DuplicateWorkflow(id)
}

// DeleteWorkflow removes a user workflow.
func (a *API) DeleteWorkflow(id string) error {
	if _, err := a.entry(id); err != nil {
		return err
	}
	return a.studio.DeleteWorkflow(id)
}

// ImportWorkflow copies a picked file among the user's workflows, and returns its id.
func (a *API) ImportWorkflow(path string) (id string, err error) {
	defer a.settle(&id, &err)
	if err := a.grants.Check(path); err != nil {
		return "", err
	}
	return a.studio.ImportWorkflow(path)
}

// Palette lists the cards that the editor offers.
func (a *API) Palette() (cards []palette.Card, err error) {
	defer a.settle(&cards, &err)
	return a.studio.Palette(), nil
}

// SaveCard stores the text of a card file.
func (a *API) SaveCard(text string) (err error) {
	defer a.settle(nil, &err)
	return a.studio.SaveCard(text)
}

// DeleteCard removes one of the user's cards.
func (a *API) DeleteCard(id string) error { return a.studio.DeleteCard(id) }

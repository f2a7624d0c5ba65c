package library

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

func (l Library) editable(id string) (Entry, error) {
	entry, err := l.Get(id)
	if err == nil && entry.Source != User {
		err = fmt.Errorf("%s is a %s workflow, which is read-only; duplicate it, and change the copy", id, entry.Source)
	}
	return entry, err
}

// Save writes a user's workflow under the id in its text, and returns its entry's id. If previousID
// names the entry that was edited, a changed id renames its file.
func (l Library) Save(text, previousID string) (string, error) {
	decoded, err := textfile.Decode([]byte(text))
	if err != nil {
		return "", err
	}
	w, doc := workflow.Parse("workflow", decoded)
	if w == nil {
		return "", doc.Problems.Err()
	}
	dir, previous := l.Folders.Workflows, Entry{}
	if previousID != "" {
		if previous, err = l.editable(previousID); err != nil {
			return "", err
		}
		if baseName(previous.Path) == w.ID || previous.Workflow != nil && previous.Workflow.ID == w.ID {
			return previous.ID, save(previous.Path, []byte(text))
		}
		dir = filepath.Dir(previous.Path) // its modules may lie beside it
	}
	if l.taken(w.ID) {
		return "", fmt.Errorf("there is already a workflow with the id %q; choose another id", w.ID)
	}
	if err := save(filepath.Join(dir, w.ID+".yaml"), []byte(text)); err != nil || previousID == "" {
		return w.ID, err
	}
	return w.ID, os.Remove(previous.Path)
}

// taken ignores case, as some disks do.
func (l Library) taken(id string) bool {
	_, ids := l.listing()
	return slices.ContainsFunc(ids, func(other string) bool { return strings.EqualFold(other, id) })
}

// Add saves a copy of an entry among the user's workflows, under a new id if its own is taken.
func (l Library) Add(entry Entry) (string, error) {
	if entry.Workflow == nil {
		return "", entry.Problems.Err()
	}
	id, name := entry.Workflow.ID, entry.Workflow.Name
	for n := 1; l.taken(id); n++ {
		suffix := strings.TrimSuffix("copy "+strconv.Itoa(n), " 1")
		id, name = entry.Workflow.ID+"-"+strings.ReplaceAll(suffix, " ", "-"), entry.Workflow.Name+" ("+suffix+")"
	}
	text := entry.Text
	if id != entry.Workflow.ID {
		var err error
		if text, err = withValues(text, map[string]string{"id": id, "name": name}); err != nil {
			return "", err
		}
	}
	return l.Save(text, "")
}

// withValues changes values at the top of a document, and keeps its comments and other keys.
func withValues(text string, values map[string]string) (string, error) {
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(text), &root); err != nil {
		return "", err
	}
	pairs := root.Content[0].Content
	for i := 0; i+1 < len(pairs); i += 2 {
		if value, ok := values[pairs[i].Value]; ok {
			pairs[i+1].SetString(value)
		}
	}
	var out strings.Builder
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := encoder.Encode(&root)
	return out.String(), err
}

// Delete removes a user's workflow.
func (l Library) Delete(id string) error {
	entry, err := l.editable(id)
	if err != nil {
		return err
	}
	return os.Remove(entry.Path)
}

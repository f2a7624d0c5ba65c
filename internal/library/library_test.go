package library

import (
	"path/filepath"
	"strings"
	"testing"

	"forge-studio/internal/settings"
	"forge-studio/internal/testtool"
)

const mine = `# my note
schema_version: 1
id: mine
name: Mine
version: 1
future_key: kept
stages: [{name: S, type: custom, backend: python, steps: [{id: s, module: m}]}]
`

func newLibrary(t *testing.T) Library {
	folders := settings.FoldersBelow(t.TempDir())
	folders.Legacy = t.TempDir()
	return Library{Folders: folders}
}

func TestBrokenAndNamesakeWorkflowsHideNoOther(t *testing.T) {
	l := newLibrary(t)
	testtool.Write(t, filepath.Join(l.Folders.Workflows, "broken.yaml"), "a: [")
	testtool.Write(t, filepath.Join(l.Folders.Workflows, "binary.yaml"), "\x00\x00\x01\x02")
	testtool.Write(t, filepath.Join(l.Folders.Workflows, "mine.YML"), mine)
	namesake := testtool.Write(t, filepath.Join(l.Folders.Legacy, "workflows", "mine.yaml"), mine)
	var got []string
	for _, entry := range l.Workflows(User) {
		if entry.Workflow != nil {
			got = append(got, entry.ID)
		} else if len(entry.Problems) == 0 {
			t.Errorf("%s does not say what is wrong", entry.ID)
		}
	}
	if strings.Join(got, " ") != "mine "+namesake {
		t.Errorf("usable workflows = %q", got)
	}
}

func TestEditing(t *testing.T) {
	l := newLibrary(t)
	_, err := l.Save(mine, "")
	testtool.Must(t, err)
	for _, previous := range []string{"", "cartesian-fft"} {
		if _, err := l.Save(mine, previous); err == nil {
			t.Errorf("saving over %q worked", previous)
		}
	}
	original, _ := l.Get("mine")
	id, err := l.Add(original)
	duplicate, _ := l.Get(id)
	if err != nil || id != "mine-copy" || duplicate.Workflow.Name != "Mine (copy)" || !strings.Contains(duplicate.Text, "# my note") || !strings.Contains(duplicate.Text, "future_key") {
		t.Errorf("copy = %+v, %v", duplicate, err)
	}
	if id, err := l.Save(strings.Replace(mine, "id: mine", "id: renamed", 1), "mine"); err != nil || id != "renamed" {
		t.Errorf("renaming gave %q, %v", id, err)
	}
	testtool.Must(t, l.Delete("mine-copy"))
	if left := l.Workflows(User); len(left) != 1 || left[0].ID != "renamed" || l.Delete("cartesian-fft") == nil {
		t.Errorf("left = %+v", left)
	}
}

func TestCards(t *testing.T) {
	l := newLibrary(t)
	bundled, faults := l.Cards()
	if len(faults) > 0 || len(bundled) == 0 {
		t.Fatalf("the bundled cards: %v", faults)
	}
	card := "\ufeffpalette_version: '1'\r\nid: own\r\ndisplay_name: Own\r\ncategory: Mine\r\ncompatible_backends: [Python]\r\nstep: {id: s, module: m, params: {p: {type: string, default: '007'}}}\r\n"
	testtool.Write(t, filepath.Join(l.Folders.Legacy, "palette", "own.yml"), card)
	testtool.Write(t, filepath.Join(l.Folders.Palette, "bad.yaml"), strings.Replace(card, "type: string", "type: text", 1))
	cards, faults := l.Cards()
	own := cards[len(cards)-1]
	if len(faults) != 1 || !strings.Contains(faults[0].Error(), "bad.yaml:6:") || own.Kind != "step" || own.CompatibleBackends[0] != "python" || !strings.Contains(own.YAML, `"007"`) {
		t.Errorf("card = %+v, faults = %v", own, faults)
	}
	if l.DeleteCard(bundled[0].ID) == nil || l.DeleteCard("own") != nil {
		t.Error("the wrong card could be deleted")
	}
}

package uistate

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestStateSurvivesARestart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "window.json")
	store, _ := Open(path)
	err := store.Change(func(s *State) {
		for i := range 12 {
			s.Touch(fmt.Sprint(i))
		}
		s.Touch("9")
		s.Choices.Tab, s.Size.Width = "history", 1111
	})
	if err != nil {
		t.Fatal(err)
	}
	store, err = Open(path)
	got := store.Get()
	if err != nil || got.Choices.Tab != "history" || got.Size.Width != 1111 ||
		!slices.Equal(got.Recent, []string{"9", "11", "10", "8", "7", "6", "5", "4"}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDamagedAndNewerFiles(t *testing.T) {
	for text, kept := range map[string]bool{`{"version":1,"si`: false, `{"version":2,"size":"large"}`: true} {
		path := filepath.Join(t.TempDir(), "window.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		store, err := Open(path)
		if err == nil || store.Get().Size.Width == 0 {
			t.Errorf("%s: got %+v, %v", text, store.Get(), err)
		}
		err = store.Change(func(s *State) { s.Choices.Welcomed = true })
		if after, _ := os.ReadFile(path); err != nil || (string(after) == text) != kept {
			t.Errorf("%s became %s, %v", text, after, err)
		}
	}
}

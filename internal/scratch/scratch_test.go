package scratch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"forge-studio/internal/testtool"
)

func TestOnlyAbandonedFoldersAreSwept(t *testing.T) {
	root := t.TempDir()
	t.Setenv("TMPDIR", root)
	t.Setenv("TMP", root)
	live, remove, err := New()
	testtool.Must(t, err)
	defer remove()
	made := func(name string) string {
		return filepath.Dir(testtool.Write(t, filepath.Join(root, name, lockName), ""))
	}
	young, dead, foreign := made(prefix+"young"), made(prefix+"dead"), made("forge-studio-results")
	for _, dir := range []string{live, dead, foreign} {
		testtool.Must(t, os.Chtimes(dir, time.Time{}, time.Now().Add(-time.Hour)))
	}
	sweep()
	for dir, want := range map[string]bool{live: true, young: true, foreign: true, dead: false} {
		if _, err := os.Stat(dir); (err == nil) != want {
			t.Errorf("%s: %v", dir, err)
		}
	}
}

package applog

import (
	"os"
	"strings"
	"testing"

	"forge-studio/internal/testtool"
)

func TestLogIsFilteredAndRotated(t *testing.T) {
	dir := t.TempDir()
	log := New(dir, func() string { return "warn" })
	for range 2 * keep {
		log.Warn().Msg(strings.Repeat("x", maxBytes))
	}
	log.Error().Msg("shown")
	log.Info().Msg("hidden")
	files, _ := os.ReadDir(dir)
	if text := testtool.Read(t, Path(dir)); len(files) != keep+1 || strings.Count(text, "\n") != 1 || !strings.Contains(text, "shown") {
		t.Errorf("%d files, the newest with %.200q", len(files), text)
	}
}

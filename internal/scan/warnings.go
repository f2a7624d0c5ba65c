package scan

import (
	"fmt"
	"slices"
	"sync"
)

// WarningList gives a reader its Warnings method. The zero value is ready for concurrent use.
type WarningList struct {
	mu   sync.Mutex
	list []string
}

// Warn notes something odd, once however often it is seen.
func (w *WarningList) Warn(format string, args ...any) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if text := fmt.Sprintf(format, args...); !slices.Contains(w.list, text) {
		w.list = append(w.list, text)
	}
}

// Warnings lists what was noted so far.
func (w *WarningList) Warnings() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.list)
}

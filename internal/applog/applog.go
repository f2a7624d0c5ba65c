// Package applog keeps the app's own log file, for faults that users should not have to read.
package applog

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/rs/zerolog"
)

// The log is rotated at maxBytes, and this many older files are kept.
const (
	maxBytes = 5 << 20
	keep     = 3
)

// Path is the current log file in dir.
func Path(dir string) string { return filepath.Join(dir, "forge-studio.log") }

// New logs to dir what is at or above the level that level names at the time.
func New(dir string, level func() string) *zerolog.Logger {
	logger := zerolog.New(&file{path: Path(dir)}).With().Timestamp().Int("pid", os.Getpid()).Logger().
		Hook(zerolog.HookFunc(func(e *zerolog.Event, at zerolog.Level, _ string) {
			if least, err := zerolog.ParseLevel(level()); err == nil && at < least {
				e.Discard()
			}
		}))
	return &logger
}

// file is opened for each line, so that several processes can share it and any of them rotate it.
type file struct {
	mu   sync.Mutex
	path string
}

// Write reports no errors: there is nowhere left to report them to.
func (f *file) Write(line []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if info, err := os.Stat(f.path); err != nil {
		_ = os.MkdirAll(filepath.Dir(f.path), 0o777)
	} else if info.Size() > maxBytes {
		f.rotate()
	}
	if out, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err == nil {
		_, _ = out.Write(line)
		_ = out.Close()
	}
	return len(line), nil
}

func (f *file) rotate() {
	for n := keep - 1; n > 0; n-- {
		_ = os.Rename(fmt.Sprintf("%s.%d", f.path, n), fmt.Sprintf("%s.%d", f.path, n+1))
	}
	_ = os.Rename(f.path, f.path+".1")
}

// Package scratch makes temporary folders that a killed app does not leave behind for good.
package scratch

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"forge-studio/internal/filelock"
)

const prefix, lockName = "forge-studio-session-", ".lock"

var sweepOnce sync.Once

// New makes a folder that lasts until remove is called. If this process dies first, a later one removes it.
func New() (dir string, remove func(), err error) {
	sweepOnce.Do(sweep)
	if dir, err = os.MkdirTemp("", prefix); err != nil {
		return "", nil, err
	}
	release, err := filelock.TryAcquire(filepath.Join(dir, lockName))
	if err != nil {
		_ = os.RemoveAll(dir)
		return "", nil, err
	}
	return dir, func() {
		release()
		_ = os.RemoveAll(dir)
	}, nil
}

// sweep spares a young folder, whose maker may be about to lock it, and an old one only while it is locked.
func sweep() {
	entries, _ := os.ReadDir(os.TempDir())
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), prefix) || !entry.IsDir() {
			continue
		}
		dir := filepath.Join(os.TempDir(), entry.Name())
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Minute && !filelock.Held(filepath.Join(dir, lockName)) {
			_ = os.RemoveAll(dir)
		}
	}
}

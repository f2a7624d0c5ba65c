// Package instance keeps one window for each user and screen. It works through plain files, so
// it needs no session bus, which a window forwarded from a server does not have.
package instance

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"forge-studio/internal/atomicfile"
)

const (
	requestSuffix = ".open"
	pollInterval  = 250 * time.Millisecond
	patience      = 10 * time.Second
)

// Instance is the claim of the one window.
type Instance struct {
	dir  string
	lock *flock.Flock
}

// Claim makes this process the window for the given screen. If another process already is, Claim
// hands it file, which may be empty, and returns nil.
func Claim(dataDir, screen, file string) (*Instance, error) {
	host, _ := os.Hostname()
	key := sha256.Sum256([]byte(host + "\x00" + screen))
	dir := filepath.Join(dataDir, "windows", fmt.Sprintf("%x", key[:6]))
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	me := &Instance{dir: dir, lock: flock.New(filepath.Join(dir, "lock"))}
	if me.tryLock() {
		return me, nil
	}
	request := filepath.Join(dir, rand.Text()+requestSuffix)
	if err := atomicfile.Write(request, []byte(file)); err != nil {
		return nil, err
	}
	defer os.Remove(request)
	for start := time.Now(); time.Since(start) < patience; time.Sleep(pollInterval / 5) {
		if _, err := os.Stat(request); err != nil {
			return nil, nil
		}
		if me.tryLock() { // the other window was just closing
			return me, nil
		}
	}
	return nil, fmt.Errorf("FORGE Studio is already open on this screen, but does not answer; close it and try again")
}

// tryLock also succeeds on a disk without locks: two windows are better than none.
func (i *Instance) tryLock() bool {
	locked, err := i.lock.TryLock()
	return locked || err != nil
}

// Serve calls open with the file of each later start, until ctx ends.
func (i *Instance) Serve(ctx context.Context, open func(file string)) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollInterval):
		}
		entries, _ := os.ReadDir(i.dir)
		for _, entry := range entries {
			request := filepath.Join(i.dir, entry.Name())
			if filepath.Ext(request) != requestSuffix {
				continue
			}
			if file, err := os.ReadFile(request); err == nil && os.Remove(request) == nil {
				open(string(file))
			}
		}
	}
}

// Release lets another process become the window.
func (i *Instance) Release() { _ = i.lock.Close() }

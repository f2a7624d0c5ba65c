// Package filelock lets processes take turns, on disks that can lock files.
package filelock

import (
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/gofrs/flock"
)

// ErrHeld is the error of TryAcquire where somebody else has the lock.
var ErrHeld = errors.New("the lock is held")

// With runs work while holding the lock at path.
func With(path string, work func() error) error {
	lock := flock.New(path, flock.SetPermissions(0o666))
	if err := lock.Lock(); err != nil && !unsupported(err) {
		return fmt.Errorf("cannot lock %s: %w", path, err)
	}
	defer lock.Close()
	return work()
}

// TryAcquire takes the lock at path without waiting. It ends with release, or with the process.
func TryAcquire(path string) (release func(), err error) {
	lock := flock.New(path, flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	switch {
	case err != nil && !unsupported(err):
		return nil, fmt.Errorf("cannot lock %s: %w", path, err)
	case err == nil && !locked:
		return nil, ErrHeld
	}
	return func() { _ = lock.Close() }, nil
}

// Held reports whether a process has the lock at path. Where the disk cannot tell, it reports true.
func Held(path string) bool {
	lock := flock.New(path, flock.SetFlag(syscall.O_RDONLY))
	defer lock.Close()
	locked, err := lock.TryRLock()
	return !locked && !errors.Is(err, fs.ErrNotExist)
}

// unsupported is how a network disk mounted without locks answers.
func unsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK)
}

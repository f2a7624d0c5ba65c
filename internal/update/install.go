package update

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"forge-studio/internal/proc"
)

// stagingDir holds new/ and old/. It lies beside the program, so that both move by renaming.
func (b Build) stagingDir() string {
	return filepath.Join(filepath.Dir(b.installed()), ".forge-studio-update")
}

func (b Build) staged(side, path string) string {
	return filepath.Join(b.stagingDir(), side, filepath.Base(path))
}

// Stage unpacks the download beside this version, and tries that it starts. It replaces nothing.
func (u *Updater) Stage(ctx context.Context) error {
	u.turn.Lock()
	defer u.turn.Unlock()
	status := u.Status()
	if status.State == Staged {
		return nil
	}
	if status.State != Ready {
		return errors.New("there is no update to install; download one first")
	}
	err := u.build.stage(ctx, status.Release)
	_ = os.RemoveAll(u.build.Downloads)
	if err != nil {
		_ = os.RemoveAll(u.build.stagingDir())
		status.State, status.Received = Available, 0
		return u.failed(status, err)
	}
	status.State = Staged
	u.set(status)
	return nil
}

func (b Build) stage(ctx context.Context, release *Release) error {
	data, err := os.ReadFile(b.archivePath(release))
	if digest := sha256.Sum256(data); err != nil || hex.EncodeToString(digest[:]) != release.digest {
		return errChanged
	}
	_ = os.RemoveAll(b.stagingDir())
	if err := os.MkdirAll(filepath.Join(b.stagingDir(), "old"), 0o777); err != nil {
		return fmt.Errorf("cannot write to %s; ask whoever installed FORGE Studio to update it: %w", filepath.Dir(b.installed()), errors.Unwrap(err))
	}
	fresh := filepath.Join(b.stagingDir(), "new")
	if err := unpack(release.archive.Name, data, fresh); err != nil {
		return fmt.Errorf("cannot unpack the update: %w", err)
	}
	if entries, _ := os.ReadDir(fresh); len(entries) == 1 { // the user may have renamed the program
		_ = os.Rename(filepath.Join(fresh, entries[0].Name()), b.staged("new", b.installed()))
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	said, err := proc.Output(ctx, b.staged("new", b.installed())+strings.TrimPrefix(b.Executable, b.installed()), "version")
	if err == nil && !slices.Contains(strings.Fields(said), release.Version) {
		err = fmt.Errorf("it calls itself %q", said)
	}
	if err != nil {
		return fmt.Errorf("version %s does not start on this machine, so this one stays: %w", release.Version, err)
	}
	return nil
}

// Install puts the staged version in this one's place. If start is not nil, this version is kept
// until start has returned, and comes back if it fails.
func (u *Updater) Install(start func(executable string) error) error {
	u.turn.Lock()
	defer u.turn.Unlock()
	status, b := u.Status(), u.build
	if status.State != Staged {
		return errors.New("no update is staged")
	}
	replaced, err := b.swap()
	if err == nil && start != nil {
		err = start(b.Executable)
	}
	if err != nil {
		for _, path := range replaced {
			_ = os.RemoveAll(path)
			if lost := os.Rename(b.staged("old", path), path); lost != nil && !errors.Is(lost, fs.ErrNotExist) {
				return fmt.Errorf("the update failed (%w), and the old version is left in %s: %w", err, b.staged("old", path), lost)
			}
		}
	}
	_ = os.RemoveAll(b.stagingDir()) // Windows keeps the running file until the next update
	if err != nil {
		status.State, status.Received = Available, 0
		return u.failed(status, fmt.Errorf("the update failed, and this version stays: %w", err))
	}
	status.State = Installed
	u.set(status)
	return nil
}

// swap returns the paths whose old content it has put aside.
func (b Build) swap() (replaced []string, err error) {
	entries, err := os.ReadDir(filepath.Join(b.stagingDir(), "new"))
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		path := filepath.Join(filepath.Dir(b.installed()), entry.Name())
		// With a second link there is no moment without a program. Windows can only move a running one.
		if filepath.Separator != '/' || os.Link(path, b.staged("old", path)) != nil {
			if err := os.Rename(path, b.staged("old", path)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return replaced, err
			}
		}
		replaced = append(replaced, path)
		if err := os.Rename(b.staged("new", path), path); err != nil {
			return replaced, err
		}
	}
	return replaced, nil
}

// Launch opens a window that outlives us, unlike all that proc starts. It fails if that window
// ends with an error within the trial time.
func Launch(executable string, trial time.Duration) error {
	window := exec.Command(executable)
	if err := window.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- window.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(trial):
		return nil
	}
}

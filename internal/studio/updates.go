package studio

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"forge-studio/internal/event"
	"forge-studio/internal/history"
	"forge-studio/internal/update"
)

const (
	updateInterval = 4 * time.Hour
	// restartTrial is how long a new version's window must last before the old version is deleted.
	restartTrial = 10 * time.Second
)

var errUpdateDuringJob = errors.New("a job or a batch is running; install the update when it has ended")

func (s *Studio) newUpdater() *update.Updater {
	return update.New(update.Own(s.executable(), filepath.Join(s.folders.Data, "updates")), func() { s.announce(event.KindUpdate) })
}

func (s *Studio) watchForUpdates() {
	for {
		if now := s.Settings().Updates; now.Check {
			if err := s.updater().Check(s.ctx, now.Channel, true); err != nil {
				s.log.Info().Err(err).Msg("the check for updates failed")
			}
		}
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(updateInterval):
		}
	}
}

// UpdateStatus says how far an update has come.
func (s *Studio) UpdateStatus() update.Status { return s.updater().Status() }

// CheckForUpdate looks for a newer release now, also where the regular check is switched off.
func (s *Studio) CheckForUpdate(ctx context.Context) (update.Status, error) {
	err := s.updater().Check(ctx, s.Settings().Updates.Channel, false)
	return s.UpdateStatus(), err
}

// DownloadUpdate fetches and verifies the available release.
func (s *Studio) DownloadUpdate(ctx context.Context) error { return s.updater().Download(ctx) }

// CancelUpdate stops the download.
func (s *Studio) CancelUpdate() { s.updater().Cancel() }

// InstallUpdate readies the downloaded release. The caller then ends its work and calls FinishUpdate.
func (s *Studio) InstallUpdate(ctx context.Context) error {
	if s.busyAnywhere() {
		return errUpdateDuringJob
	}
	return s.updater().Stage(ctx)
}

// busyAnywhere also sees the jobs of other processes, which start their engine from the same file.
func (s *Studio) busyAnywhere() bool {
	if s.busy() {
		return true
	}
	running, _ := s.History(history.Query{State: history.Running})
	return running.Total > 0
}

// FinishUpdate closes the Studio and replaces the program, if InstallUpdate has readied a release.
// With reopen it then opens a window: the new version's, or this one's if that fails.
func (s *Studio) FinishUpdate(reopen bool) error {
	if s.UpdateStatus().State != update.Staged {
		return nil
	}
	s.Close()
	executable := s.executable() // on Linux its path follows the file when that is moved
	var start func(string) error
	if reopen {
		start = func(executable string) error { return update.Launch(executable, restartTrial) }
	}
	err := errUpdateDuringJob
	if !s.busyAnywhere() {
		err = s.updater().Install(start)
	}
	if err != nil && reopen {
		s.log.Error().Err(err).Msg("the update was not installed")
		return errors.Join(err, update.Launch(executable, 0))
	}
	return err
}

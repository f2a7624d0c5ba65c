package update

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"forge-studio/internal/atomicfile"
)

// State is how far an update has come.
type State string

// The states, in order.
const (
	Off         State = "off"
	Unchecked   State = "unchecked"
	Checking    State = "checking"
	Current     State = "current"
	Available   State = "available"
	Downloading State = "downloading"
	Ready       State = "ready"
	// Staged means that the new version lies beside this one, and has been seen to start.
	Staged    State = "staged"
	Installed State = "installed"
)

// Status is what the user is shown.
type Status struct {
	State   State    `json:"state"`
	Current string   `json:"current"`
	Release *Release `json:"release"`
	// Manual says what to do where the release cannot be installed in place.
	Manual string `json:"manual"`
	// Received counts the bytes downloaded so far.
	Received int64 `json:"received"`
	// Error is why the last thing that the user asked for failed.
	Error string `json:"error"`
}

// Release is a newer version, whose signature has been verified.
type Release struct {
	Version    string `json:"version"`
	Notes      string `json:"notes"`
	URL        string `json:"url"`
	Prerelease bool   `json:"prerelease"`
	Bytes      int64  `json:"bytes"`

	archive asset
	digest  string
}

// Updater takes a build through one step of an update at a time. It is safe for concurrent use.
type Updater struct {
	build   Build
	changed func()

	// turn is held for the length of a step, and mu only to read or write the fields below.
	turn   sync.Mutex
	mu     sync.Mutex
	status Status
	cancel context.CancelFunc
}

// New makes no request. Changed is called whenever the status has changed.
func New(build Build, changed func()) *Updater {
	u := &Updater{build: build, changed: changed, cancel: func() {}, status: Status{State: Unchecked, Current: build.Version}}
	if build.Repository == "" || build.PublicKey == "" {
		u.status.State = Off
	}
	return u
}

// Status returns the status as it is now.
func (u *Updater) Status() Status {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.status
}

func (u *Updater) set(status Status) {
	u.mu.Lock()
	u.status = status
	u.mu.Unlock()
	u.changed()
}

// failed goes back to an earlier status, and shows the error unless the user cancelled.
func (u *Updater) failed(before Status, err error) error {
	if before.Error = err.Error(); errors.Is(err, context.Canceled) {
		before.Error = ""
	}
	u.set(before)
	return err
}

// Check looks for a release on the channel, stable or beta. A quiet check keeps its error out of the status.
func (u *Updater) Check(ctx context.Context, channel string, quiet bool) error {
	if state := u.Status().State; state == Off || state == Downloading {
		return nil
	}
	u.turn.Lock()
	defer u.turn.Unlock()
	before := u.Status()
	if before.State == Staged || before.State == Installed {
		return nil
	}
	if !quiet {
		u.set(Status{State: Checking, Current: before.Current})
	}
	found, err := u.build.look(ctx, channel)
	switch {
	case err != nil && quiet:
		return err
	case err != nil:
		return u.failed(before, err)
	case before.State == Ready && found.Release != nil && found.Release.digest == before.Release.digest:
		found.State = Ready
	}
	u.set(found)
	return nil
}

func (b Build) look(ctx context.Context, channel string) (Status, error) {
	newest, err := b.newest(ctx, channel)
	if newest == nil {
		return Status{State: Current, Current: b.Version}, err
	}
	sums, err := b.checksums(ctx, newest)
	if err != nil {
		return Status{}, err
	}
	archive, listed := newest.asset(ownArchive(sums.Version))
	status := Status{State: Available, Current: b.Version, Release: &Release{Version: sums.Version, Notes: newest.Notes, URL: newest.URL,
		Prerelease: newest.isBeta(), Bytes: archive.Size, archive: archive, digest: sums.Digests[archive.Name]}}
	switch kind := b.packageKind(); {
	case kind != "":
		status.Manual = fmt.Sprintf("This copy was installed from a package. Download the new .%s from the release's page, and install it in the same way.", kind)
	case isNewer(sums.Oldest, b.Version):
		status.Manual = fmt.Sprintf("Only version %s or later can update in place. Install the new version from the release's page.", sums.Oldest)
	case !listed || status.Release.digest == "":
		status.Manual = "The release has no files that fit this copy. Install the new version from the release's page."
	}
	return status, nil
}

// Download fetches the available release, and keeps it only if it has the signed digest.
func (u *Updater) Download(ctx context.Context) error {
	u.turn.Lock()
	defer u.turn.Unlock()
	before := u.Status()
	switch {
	case before.State == Ready:
		return nil
	case before.State != Available:
		return errors.New("there is no update to download; check for one first")
	case before.Manual != "":
		return errors.New(before.Manual)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	u.mu.Lock()
	u.cancel = cancel
	u.mu.Unlock()
	now, shown := Status{State: Downloading, Current: before.Current, Release: before.Release}, time.Now()
	u.set(now)
	err := u.build.download(ctx, before.Release, func(count int) {
		if now.Received += int64(count); time.Since(shown) > 100*time.Millisecond {
			shown = time.Now()
			u.set(now)
		}
	})
	if err != nil {
		return u.failed(before, err)
	}
	now.State = Ready
	u.set(now)
	return nil
}

// Cancel stops a download.
func (u *Updater) Cancel() {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.cancel()
}

var errChanged = errors.New("the download differs from the file that was signed, so it was discarded; try again")

func (b Build) archivePath(release *Release) string {
	return filepath.Join(b.Downloads, release.archive.Name)
}

func (b Build) download(ctx context.Context, release *Release, progress func(count int)) error {
	_ = os.RemoveAll(b.Downloads)
	if err := os.MkdirAll(b.Downloads, 0o777); err != nil {
		return err
	}
	var failure error // told without the name of the file, which is nothing to the user
	err := atomicfile.WriteFunc(b.archivePath(release), func(file io.Writer) error {
		digest := sha256.New()
		failure = b.fetch(ctx, release.archive.URL, release.Bytes, func(piece []byte) error {
			progress(len(piece))
			_, err := io.MultiWriter(file, digest).Write(piece)
			return err
		})
		if failure == nil && hex.EncodeToString(digest.Sum(nil)) != release.digest {
			failure = errChanged
		}
		return failure
	})
	if failure != nil {
		return failure
	}
	return err
}

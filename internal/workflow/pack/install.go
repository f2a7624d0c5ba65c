package pack

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/filelock"
)

// Inspect checks an archive, and says what it holds.
func Inspect(archive string) (Info, error) {
	return withArchive(archive, func(Info, files) error { return nil })
}

func withArchive(archive string, use func(Info, files) error) (Info, error) {
	stated, err := onDisk(archive)
	if err != nil {
		return Info{}, err
	}
	opened, err := os.Open(archive)
	if err != nil {
		return Info{}, err
	}
	defer opened.Close()
	var info Info
	all, err := readArchive(opened, int64(stated.size))
	if err == nil {
		info, err = all.describe(archive)
	}
	if err != nil {
		return Info{}, fmt.Errorf("the pack %s is refused: %w", archive, err)
	}
	digest := sha256.New()
	if _, err := io.Copy(digest, opened); err != nil {
		return Info{}, err
	}
	info.Digest = hex.EncodeToString(digest.Sum(nil))
	return info, use(info, all)
}

// Install unpacks an archive to <packs>/<id>, whole or not at all, in place of any earlier version.
// The digest is the one that Inspect gave, so that what is installed is what the user was shown.
func Install(archive, digest, packs string) (Info, error) {
	info, err := withArchive(archive, func(info Info, all files) error {
		if info.Digest != digest {
			return fmt.Errorf("%s has changed since it was shown; install it again", archive)
		}
		return change(packs, func() error {
			fresh, old, target := atomicfile.TempName(packs), atomicfile.TempName(packs), filepath.Join(packs, info.ID)
			if err := all.unpack(fresh); err != nil {
				return err
			}
			if err := os.Rename(target, old); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			if err := os.Rename(fresh, target); err != nil {
				_ = os.Rename(old, target)
				return err
			}
			return nil
		})
	})
	info.Path = filepath.Join(packs, info.ID)
	return info, err
}

// Remove deletes an installed pack's folder.
func Remove(folder string) error {
	packs := filepath.Dir(folder)
	return change(packs, func() error { return os.Rename(folder, atomicfile.TempName(packs)) })
}

// change lets processes take turns, and afterwards deletes all that has a temporary name.
func change(packs string, work func() error) error {
	if err := os.MkdirAll(packs, 0o777); err != nil {
		return err
	}
	return filelock.With(filepath.Join(packs, ".lock"), func() error {
		err := work()
		entries, _ := os.ReadDir(packs)
		for _, entry := range entries {
			if atomicfile.IsTemp(entry.Name()) {
				_ = os.RemoveAll(filepath.Join(packs, entry.Name()))
			}
		}
		return err
	})
}

// Installed describes the pack in a folder. Damage is a warning, so that the pack can still be removed.
func Installed(folder string) Info {
	all, readErr := readFolder(folder)
	info, err := all.describe(folder)
	if info.ID = filepath.Base(folder); err != nil || readErr != nil {
		info.Warnings = append(info.Warnings, fmt.Sprintf("the pack %s is damaged: %v", info.ID, errors.Join(readErr, err)))
	}
	return info
}

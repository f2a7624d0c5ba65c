package cache

import (
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/filelock"
)

// Entry is a line of `cache list`. A damaged entry has no names.
type Entry struct {
	Name     string    `json:"name"`
	Workflow string    `json:"workflow"`
	Stage    string    `json:"stage"`
	Input    string    `json:"input"`
	Bytes    int64     `json:"bytes"`
	LastUsed time.Time `json:"last_used"`
}

// List returns the entries, the most recently used first.
func (c *Cache) List() ([]Entry, error) {
	folders, err := os.ReadDir(c.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	entries := []Entry{}
	for _, folder := range folders {
		if _, err := hex.DecodeString(folder.Name()); err != nil || len(folder.Name()) != nameLength {
			continue
		}
		entry, dir := Entry{Name: folder.Name()}, filepath.Join(c.dir, folder.Name())
		if m, err := readManifest(dir); err == nil {
			entry.Workflow, entry.Stage, entry.Input, entry.Bytes = m.Lineage.Workflow, m.Lineage.Stage, m.Lineage.Input, m.Bytes
			if info, err := os.Stat(filepath.Join(dir, manifestName)); err == nil {
				entry.LastUsed = info.ModTime()
			}
		}
		entries = append(entries, entry)
	}
	slices.SortFunc(entries, func(a, b Entry) int { return b.LastUsed.Compare(a.LastUsed) })
	return entries, nil
}

// Prune removes damaged entries, and the least recently used until limit bytes are left. A limit
// of 0 empties the cache. It returns what it removed.
func (c *Cache) Prune(limit int64) (removed []Entry, err error) {
	if err := os.MkdirAll(c.dir, 0o777); err != nil {
		return nil, err
	}
	err = filelock.With(filepath.Join(c.dir, "lock"), func() error {
		removed, err = c.prune(limit)
		return err
	})
	return removed, err
}

func (c *Cache) prune(limit int64) ([]Entry, error) {
	entries, err := c.List()
	if err != nil {
		return nil, err
	}
	removed, kept, full := []Entry{}, int64(0), limit == 0
	for _, entry := range entries {
		if full = full || kept+entry.Bytes > limit; full || entry.LastUsed.IsZero() {
			c.discard(filepath.Join(c.dir, entry.Name))
			removed = append(removed, entry)
		} else {
			kept += entry.Bytes
		}
	}
	c.sweep(limit == 0)
	return removed, c.noteUsage(kept)
}

// sweep deletes what killed processes left behind, and notes that are old or, with all, any notes.
func (c *Cache) sweep(all bool) {
	const abandoned, stale = 24 * time.Hour, 90 * 24 * time.Hour
	for _, folder := range []string{".", "digests", "inputs"} {
		found, _ := os.ReadDir(filepath.Join(c.dir, folder))
		for _, item := range found {
			info, err := item.Info()
			if err != nil {
				continue
			}
			age := time.Since(info.ModTime())
			if atomicfile.IsTemp(item.Name()) && age > abandoned || folder != "." && all || folder == "digests" && age > stale {
				_ = os.RemoveAll(filepath.Join(c.dir, folder, item.Name()))
			}
		}
	}
}

// account keeps a running total, so that storing an entry does not have to list all the others.
func (c *Cache) account(added, limit int64) error {
	return filelock.With(filepath.Join(c.dir, "lock"), func() error {
		text, _ := os.ReadFile(filepath.Join(c.dir, "usage"))
		used, err := strconv.ParseInt(string(text), 10, 64)
		switch {
		case err != nil:
			_, err = c.prune(limit)
		case used+added > limit: // leaves room, or else every later store would prune again
			_, err = c.prune(max(limit/10*9, added))
		default:
			err = c.noteUsage(used + added)
		}
		return err
	})
}

func (c *Cache) noteUsage(bytes int64) error {
	return os.WriteFile(filepath.Join(c.dir, "usage"), strconv.AppendInt(nil, bytes, 10), 0o666)
}

// Package cache keeps the results of stages by the content that made them. Several processes may
// use one cache at once: an entry appears by a rename, and every hit is verified.
package cache

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"forge-studio/internal/atomicfile"
)

const (
	formatVersion = 1
	manifestName  = "manifest.json"
	filesFolder   = "files"
	nameLength    = 16
)

// Cache is a folder of entries.
type Cache struct {
	dir     string
	Digests *Digests
}

// Open touches nothing on disk.
func Open(dir string) *Cache {
	return &Cache{dir: dir, Digests: NewDigests(filepath.Join(dir, "digests"))}
}

// Manifest describes an entry.
type Manifest struct {
	FormatVersion int           `json:"format_version"`
	Key           Digest        `json:"key"`
	Lineage       Lineage       `json:"lineage"`
	Parts         Parts         `json:"parts"`
	Observed      []Observation `json:"observed"`
	// Written are files outside its folder that the stage's code names, and that it wrote itself.
	Written []string `json:"written,omitempty"`
	// Files are all that the stage left in its folder, and Folders its subfolders, by slashed path.
	Files   map[string]Digest `json:"files"`
	Folders []string          `json:"folders"`
	Outputs []Output          `json:"outputs"`
	// Outcome is what was decided at the stage's gate.
	Outcome string `json:"outcome,omitempty"`
	Bytes   int64  `json:"bytes"`
	// Seal shows any change to the rest.
	Seal Digest `json:"seal"`
}

// Output is a path in the stage's folder, or else the stage's input with that index.
type Output struct {
	Path  string `json:"path,omitempty"`
	Input int    `json:"input,omitempty"`
}

func (m Manifest) seal() Digest {
	m.Seal = ""
	data, _ := json.Marshal(m)
	return DigestOf(data)
}

func (c *Cache) entryDir(key Digest) string { return filepath.Join(c.dir, key[:nameLength]) }

var errDamaged = errors.New("the cached result was damaged")

func readManifest(entryDir string) (*Manifest, error) {
	data, err := os.ReadFile(filepath.Join(entryDir, manifestName))
	if err != nil {
		return nil, err
	}
	var m Manifest
	if json.Unmarshal(data, &m) != nil || m.FormatVersion != formatVersion || m.Seal != m.seal() {
		return nil, errDamaged
	}
	return &m, nil
}

// Find returns the entry for parts, or else the reason that there is none.
func (c *Cache) Find(parts Parts, lineage Lineage, anchors Anchors) (*Manifest, string) {
	key := parts.Key()
	m, err := readManifest(c.entryDir(key))
	if errors.Is(err, errDamaged) {
		return nil, err.Error()
	}
	if err != nil || m.Key != key {
		return nil, c.explainMiss(parts, lineage)
	}
	for _, seen := range m.Observed {
		if !c.Digests.holds(seen, anchors) {
			return nil, seen.Label + " changed"
		}
	}
	return m, ""
}

// Restore copies an entry into the empty folder dir, and checks each copy against its digest.
func (c *Cache) Restore(m *Manifest, dir string) error {
	entry := c.entryDir(m.Key)
	if err := makeFolders(dir, m.Folders); err != nil {
		return err
	}
	for name, want := range m.Files {
		stored, copied := filepath.Join(entry, filesFolder, name), filepath.Join(dir, name)
		if info, err := os.Stat(stored); err != nil || !info.Mode().IsRegular() || !filepath.IsLocal(name) {
			return errDamaged
		}
		if err := atomicfile.Copy(copied, stored); err != nil {
			return err
		}
		if got, err := hashFile(copied); err != nil || got != want {
			return errDamaged
		}
	}
	now := time.Now()
	_ = os.Chtimes(filepath.Join(entry, manifestName), now, now) // marks it as used
	return nil
}

// Store makes an entry of the files that m lists in dir, and keeps the cache within limit bytes.
func (c *Cache) Store(m Manifest, dir string, limit int64) error {
	m.FormatVersion, m.Key, m.Bytes = formatVersion, m.Parts.Key(), 0
	for name := range m.Files {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		m.Bytes += info.Size()
	}
	if m.Bytes > limit {
		return fmt.Errorf("its %.1f MB are more than the setting cache.max_gb allows", float64(m.Bytes)/1e6)
	}
	m.Seal = m.seal()
	temp := atomicfile.TempName(c.dir)
	defer os.RemoveAll(temp)
	if err := fillEntry(temp, m, dir); err != nil {
		return err
	}
	if err := c.remember(m.Lineage, m.Parts); err != nil {
		return err
	}
	c.discard(c.entryDir(m.Key))
	if err := os.Rename(temp, c.entryDir(m.Key)); err != nil {
		if _, raced := readManifest(c.entryDir(m.Key)); raced != nil {
			return err
		}
	}
	return c.account(m.Bytes, limit)
}

// fillEntry does not wait for the disk: what a power cut spoils fails its check at the next hit.
func fillEntry(entry string, m Manifest, dir string) error {
	if err := makeFolders(filepath.Join(entry, filesFolder), m.Folders); err != nil {
		return err
	}
	for name := range m.Files {
		if err := copyFile(filepath.Join(entry, filesFolder, name), filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(entry, manifestName), data, 0o666)
}

func makeFolders(root string, folders []string) error {
	for _, folder := range append([]string{"."}, folders...) {
		if !filepath.IsLocal(folder) {
			return errDamaged
		}
		if err := os.MkdirAll(filepath.Join(root, folder), 0o777); err != nil {
			return err
		}
	}
	return nil
}

func copyFile(dst, src string) error {
	in, err := os.Open(src)
	if err != nil {
		return err
	}
	defer in.Close()
	info, err := in.Stat()
	if err != nil {
		return err
	}
	out, err := os.OpenFile(dst, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm()|0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Close())
}

// discard takes an entry out of sight in one step before deleting it.
func (c *Cache) discard(entryDir string) {
	if trash := atomicfile.TempName(c.dir); os.Rename(entryDir, trash) == nil {
		_ = os.RemoveAll(trash)
	}
}

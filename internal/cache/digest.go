package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"forge-studio/internal/atomicfile"
)

// Digest is a SHA-256 in hexadecimal.
type Digest = string

// DigestOf hashes bytes.
func DigestOf(data []byte) Digest {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Stamp changes whenever a file is written, even if its size and modification time are put back.
type Stamp struct {
	Size, ModifiedNs, ChangedNs int64
	Inode                       uint64
}

// settled reports whether any later write must change the stamp, given the tick of the disk's clock.
func (s Stamp) settled() bool {
	tick := 20 * time.Millisecond
	if s.ChangedNs%1e9 == 0 {
		tick = 2 * time.Second
	}
	return time.Since(time.Unix(0, s.ChangedNs)) > tick
}

// rememberFrom is the size from which looking a digest up is quicker than reading the file.
const rememberFrom = 256 << 10

// Digests hashes files, and remembers large ones by their stamps.
type Digests struct {
	dir   string
	known sync.Map // Stamp to Digest
}

// NewDigests remembers in dir, or in memory alone if dir is empty.
func NewDigests(dir string) *Digests { return &Digests{dir: dir} }

// Of returns a file's digest, from memory where its stamp is known.
func (d *Digests) Of(path string) (Digest, error) {
	stamp, err := StampOf(path)
	if err != nil {
		return "", err
	}
	if stamp.Size < rememberFrom || !stamp.settled() {
		return hashFile(path)
	}
	if digest, ok := d.known.Load(stamp); ok {
		return digest.(Digest), nil
	}
	if digest, ok := d.recall(path, stamp); ok {
		d.known.Store(stamp, digest)
		return digest, nil
	}
	digest, err := hashFile(path)
	if err != nil {
		return "", err
	}
	if after, err := StampOf(path); err != nil || after != stamp {
		return "", fmt.Errorf("%s is still being written; wait until it is complete", path)
	}
	d.known.Store(stamp, digest)
	if d.dir != "" && os.MkdirAll(d.dir, 0o777) == nil {
		_ = atomicfile.Write(d.note(path), []byte(digest+" "+seal(stamp, digest))) // at worst, the file is read again
	}
	return digest, nil
}

func (d *Digests) note(path string) string { return filepath.Join(d.dir, DigestOf([]byte(path))[:24]) }

func (d *Digests) recall(path string, stamp Stamp) (Digest, bool) {
	if d.dir == "" {
		return "", false
	}
	note, _ := os.ReadFile(d.note(path))
	digest, check, _ := strings.Cut(string(note), " ")
	return digest, check == seal(stamp, digest)
}

// seal ties values together, so that a change to any of them shows.
func seal(values ...any) Digest { return DigestOf(fmt.Appendf(nil, "%#v", values)) }

// StartsWith reports whether a file's first bytes have a digest.
func (d *Digests) StartsWith(path string, bytes int64, digest Digest) bool {
	if whole, err := d.Of(path); err != nil || whole == digest {
		return err == nil
	}
	got, err := hashStart(path, bytes)
	return err == nil && got == digest
}

func hashFile(path string) (Digest, error) { return hashStart(path, math.MaxInt64) }

func hashStart(path string, bytes int64) (Digest, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not an ordinary file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	buffer := buffers.Get().(*[256 << 10]byte)
	defer buffers.Put(buffer)
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, io.LimitReader(file, bytes), buffer[:]); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

var buffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

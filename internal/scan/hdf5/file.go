// Package hdf5 reads the groups and datasets of an HDF5 file, following the HDF5 File Format
// Specification, version 3.0. It reads no attributes, and names what it cannot read.
package hdf5

import (
	"errors"
	"fmt"
	"io"
	"sync"
)

const (
	signature = "\x89HDF\r\n\x1a\n"
	// undefined is the address of something that was never written.
	undefined = -1
	// maxBlockBytes limits one piece of the file's own structure.
	maxBlockBytes = 64 << 20
	// maxDepth limits the nesting of trees and datatypes.
	maxDepth = 32
)

// ErrIncomplete marks a file that is shorter than it says.
var ErrIncomplete = errors.New("it is an incomplete HDF5 file")

func damaged(format string, args ...any) error {
	return fmt.Errorf("it is a damaged HDF5 file (%s)", fmt.Sprintf(format, args...))
}

func unsupported(format string, args ...any) error {
	return fmt.Errorf("it uses an HDF5 feature that we cannot read: %s", fmt.Sprintf(format, args...))
}

// File is an open HDF5 file. It is safe for concurrent use.
type File struct {
	r io.ReaderAt
	// Addresses count from base, and size bytes follow it.
	base, size               int64
	offsetBytes, lengthBytes int
	root                     int64
	// trusting passes over checksums, so that the fuzzer reaches the code behind them.
	trusting bool

	mu          sync.RWMutex
	collections map[int64]collection
}

// Is reports whether r holds an HDF5 file.
func Is(r io.ReaderAt, size int64) bool { return findSuperblock(r, size) >= 0 }

// findSuperblock passes over a user block, whose size is 512 times a power of two.
func findSuperblock(r io.ReaderAt, size int64) int64 {
	found := make([]byte, len(signature))
	for at := int64(0); at < size; at = max(512, 2*at) {
		if n, _ := r.ReadAt(found, at); string(found[:n]) == signature {
			return at
		}
	}
	return -1
}

// Open reads the superblock of a file that is size bytes long.
func Open(r io.ReaderAt, size int64) (*File, error) {
	base := findSuperblock(r, size)
	if base < 0 {
		return nil, errors.New("it is not an HDF5 file")
	}
	f := &File{r: r, base: base, size: size - base, collections: map[int64]collection{}}
	c := f.upTo(0, 256)
	c.skip(len(signature))
	version := c.u8()
	if version > 3 {
		return nil, unsupported("superblock version %d", version)
	}
	if version < 2 {
		c.skip(4)
	}
	f.offsetBytes, f.lengthBytes = c.u8(), c.u8()
	if c.err == nil && (!validWidth(f.offsetBytes) || !validWidth(f.lengthBytes)) {
		return nil, unsupported("addresses of %d bytes and lengths of %d", f.offsetBytes, f.lengthBytes)
	}
	c.skip([]int{9, 13, 1, 1}[version])
	storedBase := c.address()
	c.address()
	end := c.address() - storedBase
	if version < 2 {
		if driver := c.address(); driver != undefined && c.err == nil {
			return nil, unsupported("a file that is split into several")
		}
		c.length()
	}
	f.root = c.address()
	if c.err != nil || (version >= 2 && c.left() < 4) {
		return nil, fmt.Errorf("%w that ends in its first block; copy it again", ErrIncomplete)
	}
	if version >= 2 {
		c.verify("superblock")
	}
	if c.err == nil && end > f.size {
		return nil, fmt.Errorf("%w, with %d of its %d bytes; copy it again", ErrIncomplete, size, end+base)
	}
	return f, c.err
}

func validWidth(bytes int) bool { return bytes == 2 || bytes == 4 || bytes == 8 }

// Root returns the top group.
func (f *File) Root() (*Object, error) { return f.object(f.root) }

// Size is the length of the file, which bounds what it can hold without compression.
func (f *File) Size() int64 { return f.size }

func (f *File) holds(address, n int64) bool { return address >= 0 && n >= 0 && n <= f.size-address }

func (f *File) readAt(dst []byte, address int64) error {
	if !f.holds(address, int64(len(dst))) {
		return damaged("it points past its end")
	}
	n, err := f.r.ReadAt(dst, f.base+address)
	if n == len(dst) {
		return nil
	}
	if errors.Is(err, io.EOF) {
		return ErrIncomplete
	}
	return err
}

// block reads n bytes of the file's structure.
func (f *File) block(address, n int64) *cursor {
	if !f.holds(address, n) || n > maxBlockBytes {
		return &cursor{file: f, err: damaged("a block of %d bytes does not fit in it", n)}
	}
	c := &cursor{file: f, data: make([]byte, n)}
	c.err = f.readAt(c.data, address)
	return c
}

// upTo reads a block whose length is not known yet, and that may end the file.
func (f *File) upTo(address, n int64) *cursor { return f.block(address, min(n, f.size-address)) }

// visits guards a walk against loops, and against blocks that overlap to make it endless.
type visits struct {
	seen  map[int64]bool
	bytes int64
}

// visit reads a block as part of a walk.
func (f *File) visit(v *visits, address, n int64) *cursor {
	if v.seen == nil {
		v.seen = map[int64]bool{}
	}
	if v.bytes += max(n, 0); v.seen[address] || v.bytes > f.size {
		return &cursor{file: f, err: damaged("its blocks form a loop")}
	}
	v.seen[address] = true
	return f.block(address, n)
}

//go:build unix

package cache

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

// StampOf follows links.
func StampOf(path string) (Stamp, error) {
	var stat unix.Stat_t
	if err := unix.Stat(path, &stat); err != nil {
		return Stamp{}, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return Stamp{Size: stat.Size, ModifiedNs: stat.Mtim.Nano(), ChangedNs: stat.Ctim.Nano(), Inode: stat.Ino}, nil
}

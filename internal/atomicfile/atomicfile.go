// Package atomicfile writes files so that a reader, or a crash, sees the old content or the new
// and nothing between.
package atomicfile

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

const tempPrefix = ".partial-"

// TempName returns an unused name in dir for something that is not finished yet.
func TempName(dir string) string { return filepath.Join(dir, tempPrefix+rand.Text()[:12]) }

// IsTemp reports whether path came from TempName.
func IsTemp(path string) bool { return strings.HasPrefix(filepath.Base(path), tempPrefix) }

// Write replaces path with data.
func Write(path string, data []byte) error {
	return WriteFunc(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteJSON replaces path with v as indented JSON.
func WriteJSON(path string, v any) error {
	return WriteFunc(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	})
}

// WriteFunc replaces path with what fill writes. The writer is not buffered.
func WriteFunc(path string, fill func(io.Writer) error) error {
	temp := TempName(filepath.Dir(path))
	file, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return writeError(path, temp, err)
	}
	if err = fill(file); err == nil {
		err = syncFile(file)
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(temp)
		return writeError(path, temp, err)
	}
	return nil
}

// Sync waits until the content of an existing file is on the disk.
func Sync(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if errors.Is(err, fs.ErrPermission) {
		file, err = os.Open(path)
	}
	if err != nil {
		return err
	}
	return errors.Join(syncFile(file), file.Close())
}

// syncFile tolerates network disks that cannot sync.
func syncFile(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// writeError names the file that was asked for, and not its temporary twin.
func writeError(path, temp string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == temp {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Copy replaces dst with the content of src, and keeps it executable if src is. It clones the
// blocks where the disk can.
func Copy(dst, src string) error {
	in, err := os.Open(src)
	if err != nil {
		return err
	}
	defer in.Close()
	info, err := in.Stat()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(dst), 0o777); err != nil {
		return err
	}
	return WriteFunc(dst, func(w io.Writer) error {
		if file, ok := w.(*os.File); ok && info.Mode()&0o100 != 0 {
			_ = file.Chmod(info.Mode().Perm() | 0o200) // some network disks have no modes
		}
		_, err := io.Copy(w, in)
		return err
	})
}

// Append adds one line to a journal, and waits until it is on the disk. A line that a crash cut
// short stays a line of its own, for readers to pass over. Writers must take turns.
func Append(path string, line []byte) error {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return writeError(path, path, err)
	}
	if EndsInMidLine(file) {
		line = append([]byte{'\n'}, line...)
	}
	if _, err = file.Write(append(line, '\n')); err == nil {
		err = syncFile(file)
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return writeError(path, path, err)
	}
	return nil
}

// EndsInMidLine reports whether a crash has cut off the last line of a file that is open for reading.
func EndsInMidLine(file *os.File) bool {
	last := []byte{'\n'}
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		_, _ = file.ReadAt(last, info.Size()-1)
	}
	return last[0] != '\n'
}

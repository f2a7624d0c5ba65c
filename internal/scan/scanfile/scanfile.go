// Package scanfile opens a scan of any format, which it tells by content and never by name.
package scanfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"forge-studio/internal/scan"
	"forge-studio/internal/scan/hdf5"
	"forge-studio/internal/scan/mrd"
	"forge-studio/internal/scan/twix"
)

// Open reads the headers of a scan. An error is one sentence that says what the file is instead.
func Open(path string, opts scan.Options) (*scan.Scan, error) {
	s, err := open(path, opts)
	if err == nil {
		s.Path = path
		return s, nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = missingError{}
	}
	return nil, fmt.Errorf("cannot read %s: %w", path, err)
}

type missingError struct{}

func (missingError) Error() string { return "it does not exist, and " + expected }
func (missingError) Unwrap() error { return fs.ErrNotExist }

const expected = "we expected a Siemens TWIX or ISMRMRD scan"

func foreign(what string) error { return fmt.Errorf("it is %s, and %s", what, expected) }

// Detect reports the format that a file seems to have. Any HDF5 file passes as ISMRMRD here: only
// Open looks inside.
func Detect(path string) (scan.Format, bool) {
	file, size, err := openRegular(path)
	if err != nil {
		return "", false
	}
	defer func() { _ = file.Close() }()
	format, err := detect(file, size)
	return format, err == nil
}

func open(path string, opts scan.Options) (s *scan.Scan, err error) {
	file, size, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	switch format, detectErr := detect(file, size); format {
	case scan.TWIX:
		s, err = twix.Open(file, size, opts)
	case scan.ISMRMRD:
		s, err = mrd.Open(file, size, opts)
	default:
		err = detectErr
	}
	if err != nil {
		_ = file.Close()
	}
	return s, err
}

// openRegular looks before it opens, since opening a pipe would wait for ever.
func openRegular(path string) (*os.File, int64, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, 0, err
	case info.IsDir():
		return nil, 0, foreign("a folder")
	case !info.Mode().IsRegular():
		return nil, 0, foreign("a device or a pipe")
	case info.Size() == 0:
		return nil, 0, foreign("an empty file")
	default:
		file, err := os.Open(path)
		return file, info.Size(), err
	}
}

func detect(file *os.File, size int64) (scan.Format, error) {
	start := make([]byte, min(size, 1024))
	if n, err := file.ReadAt(start, 0); n < len(start) {
		return "", err
	}
	if twix.Is(start) {
		return scan.TWIX, nil
	}
	if what := knownKind(start); what != "" {
		return "", foreign(what)
	}
	if hdf5.Is(file, size) {
		return scan.ISMRMRD, nil
	}
	if isText(start) {
		return "", foreign("a text file")
	}
	return "", foreign("a file of an unknown kind")
}

// Package sample holds a simulated scan of a head, so that the app can show an image at once.
// build/make_sample.py makes it.
package sample

import (
	_ "embed" // for the scan
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"forge-studio/internal/atomicfile"
)

//go:embed sample-head.h5.gz
var packed string

// Write unpacks the scan into dir, unless it is there already, and returns its path.
func Write(dir string) (path string, err error) {
	path = filepath.Join(dir, "sample-head.h5")
	if isUnpacked(path) {
		return path, nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	return path, atomicfile.WriteFunc(path, func(w io.Writer) error {
		r, err := gzip.NewReader(strings.NewReader(packed))
		if err == nil {
			_, err = io.Copy(w, r)
		}
		return err
	})
}

// isUnpacked holds a file against the checksum that ends the gzip stream, so that a damaged copy,
// or that of another release, is replaced.
func isUnpacked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, file)
	return err == nil && sum.Sum32() == binary.LittleEndian.Uint32([]byte(packed[len(packed)-8:]))
}

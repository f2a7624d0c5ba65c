package sample_test

import (
	"os"
	"path/filepath"
	"testing"

	"forge-studio/internal/sample"
	"forge-studio/internal/scan"
	"forge-studio/internal/scan/scanfile"
)

func TestWriteUnpacksOnceAndMendsDamage(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	write := func() (string, os.FileInfo) {
		path, err := sample.Write(dir)
		if err != nil {
			t.Fatal(err)
		}
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		return path, info
	}
	path, first := write()
	if _, again := write(); !os.SameFile(first, again) {
		t.Error("a whole copy was written again")
	}
	if err := os.Truncate(path, 1000); err != nil {
		t.Fatal(err)
	}
	write()

	s, err := scanfile.Open(path, scan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	coverage, err := scanfile.Sampling(t.Context(), s)
	if err != nil || coverage.Pattern != scanfile.FullySampled || s.Header.Subject.Name != "Phantom^Sample" {
		t.Errorf("got %v, error %v, header %+v", coverage, err, s.Header)
	}
}

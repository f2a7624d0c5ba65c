package scanfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"forge-studio/internal/scan"
)

const scans = "../../../testdata/scans/"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestForeignFilesAreNamed(t *testing.T) {
	dir, read := t.TempDir(), func(name string) string { return string(must(os.ReadFile(scans + name))) }
	refused := func(path, want string) {
		_, err := Open(path, scan.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ". ") {
			t.Errorf("got %v, want one sentence with %q", err, want)
		}
	}
	for _, c := range [][2]string{
		{"an empty file", ""},
		{"a DICOM file", strings.Repeat("\x00", 128) + "DICM\x02\x00"},
		{"a text file", "notes on the scan\r\n"},
		{"a text file", "\xff\xfen\x00o\x00"},
		{"a NIfTI image", read("plain/truth.nii.gz")},
		{"yardl", "yardl\x01\x00\x00\x00"},
		{"Git LFS", "version https://git-lfs.github.com/spec/v1\n"},
		{"unknown kind", strings.Repeat("\x00", 5000)},
		{"incomplete HDF5", read("plain/scan.h5")[:100000]},
		{"incomplete Siemens TWIX", read("vb-plain/scan.dat")[:3000]},
		{"incomplete Siemens TWIX", read("vd-oblique/scan.dat")[:200]},
		{"incomplete Siemens TWIX", read("vd-oblique/scan.dat")[:20000]},
	} {
		path := filepath.Join(dir, "scan.dat")
		must(0, os.WriteFile(path, []byte(c[1]), 0o600))
		refused(path, c[0])
		if _, ok := Detect(path); ok != strings.HasPrefix(c[0], "incomplete") {
			t.Errorf("%s: Detect says %v", c[0], ok)
		}
	}
	refused(dir, "a folder")
	refused(filepath.Join(dir, "gone.h5"), "does not exist")
	if _, err := Open(filepath.Join(dir, "gone.h5"), scan.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestFormatsAreToldByContentAndReadSideBySide(t *testing.T) {
	for source, format := range map[string]scan.Format{"plain/scan.h5": scan.ISMRMRD, "vd-oblique/scan.dat": scan.TWIX} {
		path := filepath.Join(t.TempDir(), "SCAN.TXT")
		must(0, os.WriteFile(path, must(os.ReadFile(scans+source)), 0o400))
		if got, _ := Detect(path); got != format {
			t.Errorf("%s is %q", source, got)
		}
		opened := []*scan.Scan{must(Open(path, scan.Options{})), must(Open(path, scan.Options{}))}
		var samples [4][][]complex64
		var wg sync.WaitGroup
		for reader := range samples {
			wg.Go(func() {
				s := opened[reader%2]
				for _, a := range must(s.Acquisitions(t.Context())) {
					line := make([]complex64, a.Channels*a.Samples)
					must(0, s.ReadSamples(&a, line))
					samples[reader] = append(samples[reader], line)
				}
			})
		}
		wg.Wait()
		for _, other := range samples[1:] {
			if len(other) == 0 || !reflect.DeepEqual(other, samples[0]) {
				t.Errorf("%s: readers disagree", source)
			}
		}
		must(0, errors.Join(opened[0].Close(), opened[1].Close()))
	}
}

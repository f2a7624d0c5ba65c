package hdf5

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forge-studio/internal/testtool"
)

func makeFiles(t testing.TB, kind string) string {
	dir := t.TempDir()
	testtool.Python(t, "testdata/make_files.py", dir, kind)
	return dir
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func rootOf(file []byte, trusting bool) (*Group, error) {
	f, err := Open(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, err
	}
	f.trusting = trusting
	root, err := f.Root()
	if err != nil {
		return nil, err
	}
	return root.Group()
}

// checkCounting reads a dataset in pieces that start and end inside chunks.
func checkCounting(t *testing.T, d *Dataset, sparse bool) {
	size := int64(d.Type.Size)
	if d.Len() == 0 {
		t.Fatal("the dataset is empty")
	}
	for first := int64(0); first < d.Len(); first += 11 {
		piece := make([]byte, min(11, d.Len()-first)*size)
		if err := d.Read(first, piece); err != nil {
			t.Fatal(err)
		}
		for i := range int64(len(piece)) / size {
			want := first + i
			if sparse && want != 0 && want != 77 && want != 140000 && want != 141500 && want != 299999 {
				want = -1
			}
			if got := d.Type.Number(piece[i*size:]); got != float64(want) {
				t.Fatalf("element %d is %v, want %d", first+i, got, want)
			}
		}
	}
}

func TestEveryLayoutInEveryFileVersion(t *testing.T) {
	dir := makeFiles(t, "layouts")
	for name, version := range map[string]byte{
		"superblock0": 0, "superblock1": 1, "superblock2": 2, "superblock3": 3, "userblock": 0, "narrow": 0,
	} {
		t.Run(name, func(t *testing.T) {
			file := must(os.ReadFile(filepath.Join(dir, name+".h5")))
			if got := file[bytes.Index(file, []byte(signature))+8]; got != version {
				t.Fatalf("the test file has superblock %d", got)
			}
			root, kinds := must(rootOf(file, false)), 0
			for _, member := range root.Names() {
				if !must(root.Member(member)).IsDataset() || strings.HasSuffix(member, "text") {
					continue
				}
				kinds++
				t.Run(member, func(t *testing.T) { checkCounting(t, must(root.Dataset(member)), member == "sparse") })
			}
			if kinds != 16 {
				t.Errorf("found %d datasets", kinds)
			}
			for member, want := range map[string]string{"text": "variable length", "fixed-text": "fixed length"} {
				if got := must(must(root.Dataset(member)).Text()); string(got) != want {
					t.Errorf("%s is %q", member, got)
				}
			}
			for member, count := range map[string]int{"few": 3, "many": 40, "crowd": 3000} {
				group := must(must(root.Member(member)).Group())
				if got := len(group.Names()); got != count {
					t.Errorf("%s has %d members, want %d", member, got, count)
				}
				checkCounting(t, must(group.Dataset(fmt.Sprintf("%0200d", count-1))), false)
			}
		})
	}
	newest := must(os.ReadFile(filepath.Join(dir, "superblock3.h5")))
	for _, magic := range []string{"OHDR", "OCHK", "FHIB", "BTIN", "FADB", "EASB"} {
		if !bytes.Contains(newest, []byte(magic)) {
			t.Errorf("the test file has no %s block", magic)
		}
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	root := must(rootOf(must(os.ReadFile(filepath.Join(makeFiles(t, "refused"), "refused.h5"))), false))
	for _, name := range []string{"LZF", "scale-offset", "other files", "soft or external link", "virtual", "more values than the file can hold"} {
		_, err := root.Dataset(name)
		if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), `"`+name+`"`, ""), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// readAll reads the start of every dataset at the top of a file.
func readAll(file []byte, trusting bool) error {
	root, err := rootOf(file, trusting)
	if err != nil {
		return err
	}
	for _, name := range root.Names() {
		d, openErr := root.Dataset(name)
		switch {
		case openErr != nil:
			err = errors.Join(err, openErr)
		case d.Type.Class == VariableLength:
			_, textErr := d.Text()
			err = errors.Join(err, textErr)
		default:
			err = errors.Join(err, d.Read(0, make([]byte, min(d.Len(), int64(4096/d.Type.Size))*int64(d.Type.Size))))
		}
	}
	return err
}

func TestDamageIsNoticed(t *testing.T) {
	file := must(os.ReadFile(filepath.Join(makeFiles(t, "small"), "small1.h5")))
	if err := readAll(file, false); err != nil {
		t.Fatal(err)
	}
	for _, keep := range []int{9, 30, 47, 500, len(file) - 1} {
		if err := readAll(file[:keep], false); !errors.Is(err, ErrIncomplete) {
			t.Errorf("cut to %d bytes: got %v", keep, err)
		}
	}
	const guardedValues = "\x00\x00\x80\x3f\x00\x00\x00\x40\x00\x00\x40\x40\x00\x00\x80\x40\x00\x00\xa0\x40"
	for _, place := range []string{"OHDR", "FRHP", "FHDB", "BTHD", "BTLF", "FADB", "EAHD", "EAIB", "EASB", "EADB", guardedValues} {
		flipped := bytes.Clone(file)
		flipped[bytes.Index(file, []byte(place))+7] ^= 1
		if err := readAll(flipped, false); err == nil || !strings.Contains(err.Error(), "damaged") && !strings.Contains(err.Error(), "cannot read") {
			t.Errorf("a flipped bit after %q: got %v", place, err)
		}
	}
}

func FuzzFile(f *testing.F) {
	for _, path := range must(filepath.Glob(filepath.Join(makeFiles(f, "small"), "*.h5"))) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(_ *testing.T, file []byte) { _ = readAll(file, true) })
}

package pack

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding/charmap"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/textfile"
)

// Limits on a pack, packed and unpacked.
const (
	MaxBytes = 512 << 20
	MaxFiles = 10_000
)

// file is one file of a pack, whether that is an archive, a folder, or still being put together.
type file struct {
	size       uint64
	executable bool
	open       func() (io.ReadCloser, error)
}

// files holds a pack's files by their names, with slashes.
type files map[string]file

var errTooLarge = fmt.Errorf("it is over the limit for a pack, of %d MiB in %d files", MaxBytes>>20, MaxFiles)

// checkName refuses on every platform what could leave the pack's folder on any.
func checkName(name string) error {
	if !fs.ValidPath(name) || !filepath.IsLocal(name) || strings.ContainsFunc(name, func(r rune) bool { return r == ':' || unicode.IsControl(r) }) ||
		strings.Contains(name+"/", "./") || strings.Contains(name+"/", " /") {
		return fmt.Errorf("the path %q could leave the pack's folder", name)
	}
	return nil
}

func isClutter(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return slices.Contains([]string{"__MACOSX", "__pycache__", ".DS_Store", ".git"}, part)
	})
}

// readArchive checks every entry, and unpacks none. The zip reader holds each to its stated size.
func readArchive(archive io.ReaderAt, size int64) (files, error) {
	if size > MaxBytes {
		return nil, errTooLarge
	}
	reader, err := zip.NewReader(archive, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("it is not a zip archive, or it is incomplete")
	}
	if len(reader.File) > MaxFiles {
		return nil, errTooLarge
	}
	all, folded := files{}, map[string]bool{}
	for _, entry := range reader.File {
		name := strings.TrimPrefix(strings.ReplaceAll(entry.Name, `\`, "/"), "./") // PowerShell writes backslashes
		if strings.ToValidUTF8(name, "") != name {
			name, _ = charmap.CodePage437.NewDecoder().String(name)
		}
		switch err := checkName(strings.TrimSuffix(name, "/")); {
		case entry.Mode().Type()&^fs.ModeDir != 0:
			return nil, fmt.Errorf("%q is a link or a device, and a pack holds only plain files", name)
		case name == "":
		case err != nil:
			return nil, err
		case entry.Mode().IsDir() || strings.HasSuffix(name, "/") || isClutter(name):
		case folded[strings.ToLower(name)]:
			return nil, fmt.Errorf("it holds %q twice", name)
		default:
			all[name], folded[strings.ToLower(name)] = file{entry.UncompressedSize64, entry.Mode()&0o100 != 0, entry.Open}, true
		}
	}
	return all.unwrapped(), all.checkSize()
}

func (all files) checkSize() error {
	var total uint64
	for _, f := range all {
		total += min(f.size, MaxBytes+1)
	}
	if total > MaxBytes || len(all) > MaxFiles {
		return errTooLarge
	}
	return nil
}

// unwrapped drops the one folder around everything, which zipping a pack's folder leaves.
func (all files) unwrapped() files {
	inner, wrapper := files{}, ""
	for name, f := range all {
		first, rest, nested := strings.Cut(name, "/")
		if !nested || wrapper != "" && first != wrapper {
			return all
		}
		inner[rest], wrapper = f, first
	}
	return inner
}

func readFolder(dir string) (files, error) {
	all := files{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !isClutter(name) {
			all[name], err = onDisk(filepath.Join(dir, name))
		}
		return err
	})
	return all, err
}

func onDisk(path string) (file, error) {
	info, err := os.Stat(path)
	if err != nil {
		return file{}, err
	}
	if !info.Mode().IsRegular() {
		return file{}, fmt.Errorf("%s is not a plain file", path)
	}
	return file{uint64(info.Size()), info.Mode()&0o100 != 0, func() (io.ReadCloser, error) { return os.Open(path) }}, nil
}

func inMemory(text string) file {
	return file{size: uint64(len(text)), open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

func (f file) copyTo(w io.Writer) error {
	content, err := f.open()
	if err != nil {
		return err
	}
	defer content.Close()
	_, err = io.Copy(w, content)
	return err
}

func (f file) head(limit int64) ([]byte, error) {
	content, err := f.open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(io.LimitReader(content, limit))
}

func (f file) text() (textfile.Text, error) {
	data, err := f.head(textfile.MaxBytes + 1)
	if err != nil {
		return textfile.Text{}, err
	}
	return textfile.Decode(data)
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func (all files) unpack(dir string) error {
	for name, f := range all {
		target := filepath.Join(dir, name)
		err := os.MkdirAll(filepath.Join(dir, path.Dir(name)), 0o777)
		if err == nil {
			err = atomicfile.WriteFunc(target, f.copyTo)
		}
		if err != nil {
			return fmt.Errorf("cannot unpack %s: %w", name, errors.Unwrap(err))
		}
		_ = os.Chmod(target, f.mode()) // some network disks have no modes
	}
	return nil
}

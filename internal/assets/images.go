package assets

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

// Image tells the page of a NIfTI file. Its id changes when the file does.
type Image struct {
	ID       string        `json:"id"`
	Name     string        `json:"name"`
	Path     string        `json:"path"`
	Shape    [4]int        `json:"shape"`
	Affine   volume.Affine `json:"affine"`
	Datatype string        `json:"datatype"`
}

// Images gives ids to the files that the page may load. The zero value is empty.
type Images struct {
	mu    sync.Mutex
	ids   map[version]string
	files map[string]string
}

// version is one state of a file, named with its links followed.
type version struct {
	path           string
	size, modified int64
}

var errUnknownImage = errors.New("this image is no longer available; open it again")

// ID returns the id of a file, which the caller has found fit for the page.
func (im *Images) ID(path string) (string, error) {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", err
	}
	info, err := os.Stat(resolved)
	if err != nil {
		return "", err
	}
	v := version{resolved, info.Size(), info.ModTime().UnixNano()}
	im.mu.Lock()
	defer im.mu.Unlock()
	if im.ids == nil {
		im.ids, im.files = map[version]string{}, map[string]string{}
	}
	if im.ids[v] == "" {
		im.ids[v] = rand.Text()
		im.files[im.ids[v]] = resolved
	}
	return im.ids[v], nil
}

// Describe is ID with the facts in the file's header.
func (im *Images) Describe(path string) (Image, error) {
	header, err := nifti.ReadHeader(path)
	if err != nil {
		return Image{}, err
	}
	id, err := im.ID(path)
	return Image{
		ID: id, Name: filepath.Base(path), Path: path,
		Shape: header.Shape, Affine: header.Affine, Datatype: header.Datatype.String(),
	}, err
}

// path returns the file behind an id, unless a link has since taken its place.
func (im *Images) path(id string) (string, error) {
	im.mu.Lock()
	path, ok := im.files[id]
	im.mu.Unlock()
	if !ok || target(path) != path {
		return "", errUnknownImage
	}
	return path, nil
}

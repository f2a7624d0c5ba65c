package assets

import (
	"bytes"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

var identity = volume.Affine{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}

func writeRamp(t *testing.T, path string, shape [4]int, affine volume.Affine) string {
	t.Helper()
	v := volume.New(shape, affine)
	for i := range v.Data {
		v.Data[i] = float32(i + 1)
	}
	if err := nifti.Write(path, v); err != nil {
		t.Fatal(err)
	}
	return path
}

func replaceWithLink(t *testing.T, path, to string) {
	t.Helper()
	_ = os.Remove(path)
	if err := os.Symlink(to, path); err != nil {
		t.Skip("this account cannot make links:", err)
	}
}

func request(s *Server, method, url, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.Handler().ServeHTTP(w, httptest.NewRequest(method, url, strings.NewReader(body)))
	return w
}

func voxelsAt(t *testing.T, s *Server, url string) []float32 {
	t.Helper()
	body := request(s, "GET", url, "").Body.Bytes()
	v, err := nifti.Decode(bytes.NewReader(body), int64(len(body)))
	if err != nil {
		t.Fatalf("%v: %q", err, body)
	}
	return v.Data
}

func TestGrantsAdmitOnlyWhatWasPicked(t *testing.T) {
	dir := t.TempDir()
	picked := writeRamp(t, filepath.Join(dir, "picked.nii"), [4]int{1, 1, 1, 1}, identity)
	other := writeRamp(t, filepath.Join(dir, "other.nii"), [4]int{1, 1, 1, 1}, identity)
	var grants Grants
	for _, path := range []string{picked, dir} {
		if _, err := grants.Grant(path); err != nil {
			t.Fatal(err)
		}
	}
	if err := grants.Check(picked, dir, ""); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{other, picked + "/../other.nii", dir + "/..", "picked.nii"} {
		if grants.Check(path) == nil {
			t.Errorf("%s passes", path)
		}
	}
	replaceWithLink(t, picked, other)
	if grants.Check(picked) == nil {
		t.Error("a link in the place of a picked file passes")
	}
}

func TestWithinFollowsLinks(t *testing.T) {
	job := t.TempDir()
	inside := writeRamp(t, filepath.Join(job, "a.nii"), [4]int{1, 1, 1, 1}, identity)
	outside := writeRamp(t, filepath.Join(t.TempDir(), "b.nii"), [4]int{1, 1, 1, 1}, identity)
	if Within(job, inside) != nil || Within(job, outside) == nil || Within(job, job+"/..") == nil {
		t.Error("the folder's bounds are not kept")
	}
	replaceWithLink(t, inside, outside)
	if Within(job, inside) == nil {
		t.Error("a link leads out of the folder")
	}
}

func TestFramesAreServedByIDAlone(t *testing.T) {
	var s Server
	dir := t.TempDir()
	path := writeRamp(t, filepath.Join(dir, "series.nii.gz"), [4]int{2, 1, 1, 3}, identity)
	other := writeRamp(t, filepath.Join(dir, "other.nii"), [4]int{2, 1, 1, 1}, identity)
	image, err := s.Images.Describe(path)
	if err != nil {
		t.Fatal(err)
	}
	if got := voxelsAt(t, &s, "/data/voxels/"+image.ID+"/2"); !slices.Equal(got, []float32{5, 6}) {
		t.Errorf("the last frame is %v", got)
	}
	if _, err := png.Decode(request(&s, "GET", "/data/thumbnail/"+image.ID, "").Body); err != nil {
		t.Error(err)
	}
	for _, url := range []string{
		"/data/voxels/" + image.ID + "/3", "/data/voxels/other.nii/0", "/data/voxels/" + image.ID + "/../other.nii",
		"/data/voxels/" + strings.ReplaceAll(filepath.ToSlash(other), "/", "%2F") + "/0", "/data/voxels/" + image.ID + "/0?grid=other.nii",
	} {
		if request(&s, "GET", url, "").Code == http.StatusOK {
			t.Errorf("%s is served", url)
		}
	}
	replaceWithLink(t, path, other)
	if code := request(&s, "GET", "/data/voxels/"+image.ID+"/0", "").Code; code != http.StatusForbidden {
		t.Errorf("a link in the image's place gets %d", code)
	}
}

func TestAnImageIsLaidOnAnotherGrid(t *testing.T) {
	var s Server
	dir := t.TempDir()
	source, _ := s.Images.ID(writeRamp(t, filepath.Join(dir, "a.nii"), [4]int{3, 2, 1, 1}, identity))
	turned := volume.Affine{{0, -1, 0, 3}, {1, 0, 0, 0}, {0, 0, 1, 0}}
	grid, _ := s.Images.ID(writeRamp(t, filepath.Join(dir, "b.nii"), [4]int{2, 4, 1, 1}, turned))
	if got := voxelsAt(t, &s, "/data/voxels/"+source+"/0?grid="+grid); !slices.Equal(got, []float32{0, 0, 3, 6, 2, 5, 1, 4}) {
		t.Errorf("got %v", got)
	}
}

func TestUploadsArriveWholeOrNotAtAll(t *testing.T) {
	var s Server
	request(&s, "PUT", "/data/upload/a/0", "ab")
	if request(&s, "PUT", "/data/upload/a/5", "x").Code == http.StatusOK {
		t.Error("a piece after a gap is taken")
	}
	request(&s, "PUT", "/data/upload/a/2", "cd")
	if data, err := s.Upload.Take("a"); string(data) != "abcd" {
		t.Errorf("got %q, %v", data, err)
	}
	if _, err := s.Upload.Take("a"); err == nil {
		t.Error("an upload is handed over twice")
	}
}

package assets

import (
	"errors"
	"image"
	"image/png"
	"net/http"
	"strconv"

	"forge-studio/internal/event"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

const thumbnailPixels = 128

// Server answers the page's requests for bulk data. No request names a path.
type Server struct {
	Images Images
	Upload Upload
	// Plane returns a plane of the newest preview.
	Plane func(index int) (event.Plane, bool)
}

// Handler serves:
//
//	GET /data/voxels/ID/FRAME[?grid=ID]  one frame as float32 NIfTI-1, or on another image's grid
//	GET /data/thumbnail/ID               a PNG
//	GET /data/preview/VERSION/PLANE      a PNG of the newest preview; VERSION only defeats caches
//	PUT /data/upload/NAME/OFFSET         a piece of an upload
func (s *Server) Handler() http.Handler {
	mux := http.NewServeMux()
	handle := func(pattern string, serve func(http.ResponseWriter, *http.Request) error) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			// On Windows an answer of "not modified" turns into an error, so nothing may be cached.
			w.Header().Set("Cache-Control", "no-store")
			w.Header().Set("X-Content-Type-Options", "nosniff")
			if err := serve(w, r); errors.Is(err, errUnknownImage) {
				http.Error(w, err.Error(), http.StatusForbidden)
			} else if err != nil {
				http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			}
		})
	}
	handle("GET /data/voxels/{id}/{frame}", s.voxels)
	handle("GET /data/thumbnail/{id}", s.thumbnail)
	handle("GET /data/preview/{version}/{plane}", s.preview)
	handle("PUT /data/upload/{name}/{offset}", s.piece)
	return mux
}

func (s *Server) frame(id string, n int) (*volume.Volume, error) {
	path, err := s.Images.path(id)
	if err != nil {
		return nil, err
	}
	return nifti.ReadFrame(path, n)
}

func (s *Server) voxels(w http.ResponseWriter, r *http.Request) error {
	n, err := strconv.Atoi(r.PathValue("frame"))
	if err != nil {
		return err
	}
	v, err := s.frame(r.PathValue("id"), n)
	if err != nil {
		return err
	}
	if id := r.URL.Query().Get("grid"); id != "" {
		if v, err = s.onGrid(v, id); err != nil {
			return err
		}
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	return nifti.Encode(w, v)
}

func (s *Server) onGrid(v *volume.Volume, id string) (*volume.Volume, error) {
	path, err := s.Images.path(id)
	if err != nil {
		return nil, err
	}
	grid, err := nifti.ReadHeader(path)
	if err != nil {
		return nil, err
	}
	return resample(v, grid.Shape, grid.Affine)
}

func (s *Server) thumbnail(w http.ResponseWriter, r *http.Request) error {
	v, err := s.frame(r.PathValue("id"), 0)
	if err != nil {
		return err
	}
	return writePNG(w, volume.Thumbnail(v, thumbnailPixels))
}

func (s *Server) preview(w http.ResponseWriter, r *http.Request) error {
	index, err := strconv.Atoi(r.PathValue("plane"))
	plane, ok := s.Plane(index)
	if err != nil || !ok || len(plane.Data) != plane.Width*plane.Height {
		return errUnknownImage
	}
	return writePNG(w, &image.Gray{Pix: plane.Data, Stride: plane.Width, Rect: image.Rect(0, 0, plane.Width, plane.Height)})
}

func (s *Server) piece(w http.ResponseWriter, r *http.Request) error {
	offset, err := strconv.Atoi(r.PathValue("offset"))
	if err != nil || r.Body == nil {
		return errBrokenUpload
	}
	if err := s.Upload.add(r.PathValue("name"), offset, r.Body); err != nil {
		return err
	}
	w.WriteHeader(http.StatusOK)
	return nil
}

func writePNG(w http.ResponseWriter, picture image.Image) error {
	w.Header().Set("Content-Type", "image/png")
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, picture)
}

package assets

import (
	"errors"
	"io"
	"sync"
)

const (
	// maxPieceBytes is what every web view passes on whole.
	maxPieceBytes  = 1 << 20
	maxUploadBytes = 1 << 30
)

// Upload holds the one mask or picture that the page is sending, piece by piece.
type Upload struct {
	mu   sync.Mutex
	name string
	data []byte
}

var errBrokenUpload = errors.New("the data did not arrive whole; try again")

// add appends a piece. Offset 0 begins a new upload in place of any other.
func (u *Upload) add(name string, offset int, body io.Reader) error {
	piece, err := io.ReadAll(io.LimitReader(body, maxPieceBytes+1))
	if err != nil {
		return err
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if offset == 0 {
		u.name, u.data = name, nil
	}
	if name != u.name || offset != len(u.data) || len(piece) > maxPieceBytes || offset+len(piece) > maxUploadBytes {
		return errBrokenUpload
	}
	u.data = append(u.data, piece...)
	return nil
}

// Take hands over the upload with this name, once.
func (u *Upload) Take(name string) ([]byte, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if name != u.name || u.data == nil {
		return nil, errBrokenUpload
	}
	data := u.data
	u.name, u.data = "", nil
	return data, nil
}

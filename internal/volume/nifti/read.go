package nifti

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"

	"forge-studio/internal/rawbytes"
	"forge-studio/internal/volume"
)

// maxInflation is the most that deflate can expand its input.
const maxInflation = 1032

// ReadHeader reads no voxels.
func ReadHeader(path string) (Header, error) {
	return withStream(path, func(s *stream) (Header, error) { return s.Header, nil })
}

// Read returns the whole image, scaled as its header says.
func Read(path string) (*volume.Volume, error) {
	return withStream(path, func(s *stream) (*volume.Volume, error) { return s.frames(0, s.Shape[3]) })
}

// ReadFrame returns one 3-D image of a series, counted from 0, without holding the others.
func ReadFrame(path string, n int) (*volume.Volume, error) {
	return withStream(path, func(s *stream) (*volume.Volume, error) {
		if n < 0 || n >= s.Shape[3] {
			return nil, fmt.Errorf("it has %d frames, and frame %d was asked for", s.Shape[3], n+1)
		}
		return s.frames(n, 1)
	})
}

// Decode reads an image that is size bytes long, plain or gzipped.
func Decode(r io.ReaderAt, size int64) (*volume.Volume, error) {
	s, err := newStream(r, size)
	if err != nil {
		return nil, err
	}
	return s.frames(0, s.Shape[3])
}

// Complete reports whether path is a NIfTI image with all its voxels, and so no longer being written.
func Complete(path string) bool {
	whole, err := withStream(path, func(s *stream) (bool, error) {
		if _, plain := s.Reader.(io.Seeker); plain {
			return s.end() <= s.capacity, nil
		}
		rest, err := io.Copy(io.Discard, s)
		return s.end() <= s.headerBytes+rest, err
	})
	return whole && err == nil
}

// stream is an image whose header has just been read.
type stream struct {
	Header
	io.Reader
	// capacity is the most bytes that the file can hold, once unpacked.
	capacity int64
}

func withStream[T any](path string, use func(*stream) (T, error)) (result T, err error) {
	defer func() {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		if err != nil {
			err = fmt.Errorf("cannot read %s: %w", path, err)
		}
	}()
	file, err := os.Open(path)
	if err != nil {
		return result, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return result, err
	}
	s, err := newStream(file, info.Size())
	if err != nil {
		return result, err
	}
	return use(s)
}

func newStream(r io.ReaderAt, size int64) (s *stream, err error) {
	s = &stream{Reader: io.NewSectionReader(r, 0, size), capacity: size}
	var magic [2]byte
	if n, _ := r.ReadAt(magic[:], 0); n == 2 && magic == [2]byte{0x1f, 0x8b} {
		if s.Reader, err = gzip.NewReader(s.Reader); err != nil {
			return nil, incomplete(err)
		}
		s.capacity *= maxInflation
	}
	s.Header, err = decodeHeader(s)
	return s, err
}

func (s *stream) frames(first, count int) (*volume.Volume, error) {
	if s.end() > s.capacity {
		return nil, errIncomplete
	}
	if err := s.skip(s.dataOffset - s.headerBytes + int64(first)*s.frameBytes()); err != nil {
		return nil, incomplete(err)
	}
	v := volume.New([4]int{s.Shape[0], s.Shape[1], s.Shape[2], count}, s.Affine)
	v.FrameSeconds = s.FrameSeconds
	if err := s.voxels(v.Data); err != nil {
		return nil, incomplete(err)
	}
	return v, nil
}

func (s *stream) skip(n int64) (err error) {
	if seeker, ok := s.Reader.(io.Seeker); ok {
		_, err = seeker.Seek(n, io.SeekCurrent)
	} else {
		_, err = io.CopyN(io.Discard, s, n)
	}
	return err
}

func (s *stream) voxels(dst []float32) error {
	if s.Datatype == Float32 && s.order == binary.LittleEndian && s.slope == 1 && s.intercept == 0 {
		_, err := io.ReadFull(s, rawbytes.Of(dst))
		return err
	}
	const blockVoxels = 1 << 15
	decode, size := s.Datatype.decoder(s.order), s.Datatype.bytes()
	block := make([]byte, min(len(dst), blockVoxels)*size)
	for len(dst) > 0 {
		n := min(len(dst), blockVoxels)
		if _, err := io.ReadFull(s, block[:n*size]); err != nil {
			return err
		}
		for i := range n {
			dst[i] = float32(decode(block[i*size:])*s.slope + s.intercept)
		}
		dst = dst[n:]
	}
	return nil
}

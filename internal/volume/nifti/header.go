// Package nifti reads NIfTI-1 and NIfTI-2 images and writes NIfTI-1, plain or gzipped.
package nifti

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"forge-studio/internal/volume"
)

// MaxVoxels is the largest image that is read, all frames counted.
const MaxVoxels = 1 << 32

const (
	header1Bytes = 348
	header2Bytes = 540
)

var (
	errNotNIfTI   = errors.New("it is not a NIfTI image")
	errIncomplete = errors.New("it is incomplete")
)

// Header describes an image. Dimensions past the fourth are counted as frames.
type Header struct {
	Shape        [4]int
	Affine       volume.Affine
	FrameSeconds float64
	Datatype     Datatype

	order            binary.ByteOrder
	headerBytes      int64
	dataOffset       int64
	slope, intercept float64
}

// IsName reports whether path ends in .nii or .nii.gz, in any letter case.
func IsName(path string) bool { return TrimExtension(path) != path }

// TrimExtension returns path without its .nii or .nii.gz.
func TrimExtension(path string) string {
	for _, extension := range []string{".nii", ".nii.gz"} {
		if cut := len(path) - len(extension); cut >= 0 && strings.EqualFold(path[cut:], extension) {
			return path[:cut]
		}
	}
	return path
}

func (h *Header) frameVoxels() int64 {
	return int64(h.Shape[0]) * int64(h.Shape[1]) * int64(h.Shape[2])
}
func (h *Header) frameBytes() int64 { return h.frameVoxels() * int64(h.Datatype.bytes()) }
func (h *Header) end() int64        { return h.dataOffset + h.frameBytes()*int64(h.Shape[3]) }

// layout says where the fields lie, which is all that tells the two versions apart.
type layout struct {
	magic                                 string
	magicAt, datatype, dim, pixdim, scale int
	qformCode, quaternion, srow           int
	intBytes, codeBytes, floatBytes       int
}

func layoutOf(headerBytes uint32) (layout, bool) {
	switch headerBytes {
	case header1Bytes:
		return layout{"n+1\x00", 344, 70, 40, 76, 112, 252, 256, 280, 2, 2, 4}, true
	case header2Bytes:
		return layout{"n+2\x00", 4, 12, 16, 104, 176, 344, 352, 400, 8, 4, 8}, true
	}
	return layout{}, false
}

// fields reads numbers out of a stored header.
type fields struct {
	layout
	raw   []byte
	order binary.ByteOrder
}

func (f fields) integer(at, size int) int64 {
	switch size {
	case 2:
		return int64(int16(f.order.Uint16(f.raw[at:])))
	case 4:
		return int64(int32(f.order.Uint32(f.raw[at:])))
	}
	return int64(f.order.Uint64(f.raw[at:]))
}

// float returns element i of the array that starts at an offset.
func (f fields) float(at, i int) float64 {
	if f.floatBytes == 4 {
		return float64(math.Float32frombits(f.order.Uint32(f.raw[at+4*i:])))
	}
	return math.Float64frombits(f.order.Uint64(f.raw[at+8*i:]))
}

func readFields(r io.Reader) (fields, error) {
	raw := make([]byte, header2Bytes)
	if _, err := io.ReadFull(r, raw[:4]); err != nil {
		return fields{}, errNotNIfTI
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		size := order.Uint32(raw)
		l, ok := layoutOf(size)
		if !ok {
			continue
		}
		if _, err := io.ReadFull(r, raw[4:size]); err != nil {
			return fields{}, incomplete(err)
		}
		if string(raw[l.magicAt:l.magicAt+4]) != l.magic {
			return fields{}, errors.New("it is the header of an Analyze or NIfTI pair, and we expected a single .nii file")
		}
		return fields{l, raw[:size], order}, nil
	}
	return fields{}, errNotNIfTI
}

func decodeHeader(r io.Reader) (Header, error) {
	f, err := readFields(r)
	if err != nil {
		return Header{}, err
	}
	h := Header{order: f.order, headerBytes: int64(len(f.raw)), Datatype: Datatype(f.integer(f.datatype, 2))}
	if h.Datatype.bytes() == 0 {
		return Header{}, fmt.Errorf("its voxels are of %s, and we expected real or complex numbers", h.Datatype)
	}
	if h.Shape, err = f.shape(); err != nil {
		return Header{}, err
	}
	offset, units := f.float(108, 0), int64(f.raw[123])
	if h.headerBytes == header2Bytes {
		offset, units = float64(f.integer(168, 8)), f.integer(500, 4)
	}
	if !(offset >= 0 && offset < 1<<40) {
		return Header{}, errors.New("its header is damaged: the voxels have no valid offset")
	}
	h.dataOffset = max(int64(offset), h.headerBytes+4)

	h.slope, h.intercept = f.float(f.scale, 0), f.float(f.scale, 1)
	if h.slope == 0 || !finite(h.slope) || !finite(h.intercept) {
		h.slope, h.intercept = 1, 0
	}
	h.Affine = f.affine()
	for row := range h.Affine {
		for column := range h.Affine[row] {
			h.Affine[row][column] *= millimetres(units)
			if !finite(h.Affine[row][column]) {
				return Header{}, errors.New("its header is damaged: the geometry is not a number")
			}
		}
	}
	if step := f.float(f.pixdim, 4) * seconds(units); step > 0 && finite(step) {
		h.FrameSeconds = step
	}
	return h, nil
}

func (f fields) shape() ([4]int, error) {
	shape, voxels := [4]int{1, 1, 1, 1}, int64(1)
	rank := f.integer(f.dim, f.intBytes)
	if rank < 1 || rank > 7 {
		return shape, fmt.Errorf("its header is damaged: it claims %d dimensions", rank)
	}
	for axis := range int(rank) {
		size := f.integer(f.dim+(axis+1)*f.intBytes, f.intBytes)
		if size < 1 {
			return shape, fmt.Errorf("its header is damaged: dimension %d has size %d", axis+1, size)
		}
		if size > MaxVoxels/voxels {
			return shape, fmt.Errorf("it claims more than the limit of %d voxels", int64(MaxVoxels))
		}
		voxels *= size
		shape[min(axis, 3)] *= int(size)
	}
	return shape, nil
}

// affine prefers the sform, then the qform, then the voxel sizes alone.
func (f fields) affine() (a volume.Affine) {
	if f.integer(f.qformCode+f.codeBytes, f.codeBytes) > 0 {
		for i := range 12 {
			a[i/4][i%4] = f.float(f.srow, i)
		}
		return a
	}
	q := qform{handedness: 1}
	for i := range 3 {
		if q.spacing[i] = math.Abs(f.float(f.pixdim, i+1)); q.spacing[i] == 0 {
			q.spacing[i] = 1
		}
	}
	if f.integer(f.qformCode, f.codeBytes) > 0 {
		for i := range 3 {
			q.bcd[i], q.origin[i] = f.float(f.quaternion, i), f.float(f.quaternion, i+3)
		}
		if f.float(f.pixdim, 0) < 0 {
			q.handedness = -1
		}
	}
	return q.affine()
}

const (
	unitMetre, unitMillimetre, unitMicron        = 1, 2, 3
	unitSecond, unitMillisecond, unitMicrosecond = 8, 16, 24
)

func millimetres(units int64) float64 {
	switch units & 0x07 {
	case unitMetre:
		return 1e3
	case unitMicron:
		return 1e-3
	}
	return 1
}

// seconds is 0 where the fourth axis is not time.
func seconds(units int64) float64 {
	switch units & 0x38 {
	case unitSecond:
		return 1
	case unitMillisecond:
		return 1e-3
	case unitMicrosecond:
		return 1e-6
	}
	return 0
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func incomplete(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errIncomplete
	}
	return err
}

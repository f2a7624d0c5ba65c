package nifti

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/rawbytes"
	"forge-studio/internal/volume"
)

// Write replaces path with v as float32. A name that ends in .gz is gzipped.
func Write(path string, v *volume.Volume) error {
	return writeFile(path, func(w io.Writer) error { return Encode(w, v) })
}

// WriteMask replaces path with v as uint8: values are rounded, and any above 0 stays at least 1.
func WriteMask(path string, v *volume.Volume) error {
	labels := make([]byte, len(v.Data))
	for i, value := range v.Data {
		if value > 0 {
			labels[i] = uint8(min(max(value+0.5, 1), 255))
		}
	}
	return writeFile(path, func(w io.Writer) error { return encode(w, v, Uint8, labels) })
}

// Encode writes v as an uncompressed float32 NIfTI-1 file.
func Encode(w io.Writer, v *volume.Volume) error { return encode(w, v, Float32, rawbytes.Of(v.Data)) }

func writeFile(path string, fill func(io.Writer) error) error {
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return atomicfile.WriteFunc(path, fill)
	}
	return atomicfile.WriteFunc(path, func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		if err := fill(packed); err != nil {
			return err
		}
		return packed.Close()
	})
}

func encode(w io.Writer, v *volume.Volume, datatype Datatype, voxels []byte) error {
	count := 1
	for _, size := range v.Shape {
		if size < 1 || size > math.MaxInt16 {
			return fmt.Errorf("NIfTI holds 1 to %d voxels along each axis, and the image is %v", math.MaxInt16, v.Shape)
		}
		count *= size
	}
	if count != len(v.Data) {
		return fmt.Errorf("an image of %v cannot hold %d voxels", v.Shape, len(v.Data))
	}
	if _, err := w.Write(encodeHeader(v, datatype)); err != nil {
		return err
	}
	_, err := w.Write(voxels)
	return err
}

func encodeHeader(v *volume.Volume, datatype Datatype) []byte {
	const scannerSpace = 1
	l, _ := layoutOf(header1Bytes)
	raw := make([]byte, header1Bytes+4)
	shorts := func(at int, values ...int) {
		for i, value := range values {
			binary.LittleEndian.PutUint16(raw[at+2*i:], uint16(value))
		}
	}
	floats := func(at int, values ...float64) {
		for i, value := range values {
			binary.LittleEndian.PutUint32(raw[at+4*i:], math.Float32bits(float32(value)))
		}
	}
	rank, units, step := 3, unitMillimetre, 1.0
	if v.Shape[3] > 1 {
		rank = 4
	}
	if v.FrameSeconds > 0 {
		units, step = units|unitSecond, v.FrameSeconds
	}
	q, square := qformOf(v.Affine)

	shorts(0, header1Bytes)
	shorts(l.dim, rank, v.Shape[0], v.Shape[1], v.Shape[2], v.Shape[3], 1, 1, 1)
	shorts(l.datatype, int(datatype), 8*datatype.bytes())
	floats(l.pixdim, q.handedness, q.spacing[0], q.spacing[1], q.spacing[2], step, 1, 1, 1)
	floats(108, float64(len(raw)))
	floats(l.scale, 1, 0)
	raw[123] = byte(units)
	copy(raw[148:], "FORGE Studio")
	if square {
		shorts(l.qformCode, scannerSpace)
		floats(l.quaternion, q.bcd[0], q.bcd[1], q.bcd[2], q.origin[0], q.origin[1], q.origin[2])
	}
	shorts(l.qformCode+2, scannerSpace)
	for row := range v.Affine {
		floats(l.srow+16*row, v.Affine[row][:]...)
	}
	copy(raw[l.magicAt:], l.magic)
	return raw
}

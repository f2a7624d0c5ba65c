package coil

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/rawbytes"
	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/linalg"
)

// Calibration is what a calibration stage hands to a reconstruction.
type Calibration struct {
	// Crop is the eigenvalue below which the maps are zero.
	Crop   float32
	Slices []Slice
}

// Slice is the calibration of one slice, in order of position.
type Slice struct {
	// Mix takes the channels to whitened virtual coils.
	Mix *linalg.Matrix
	// Maps are those of the virtual coils, or nil after compression alone.
	Maps *Maps
}

// The file is signature, the number of slices and Crop, and then for each slice a sliceHeader, Mix
// and the maps. Numbers have 32 bits and are little-endian.
const signature = "FORGE Studio coils 1\n"

type sliceHeader struct {
	Coils, Channels uint32
	Shape           [3]uint32 // zero for no maps
}

// Write replaces path with the calibration.
func (c *Calibration) Write(path string) error {
	return atomicfile.WriteFunc(path, func(file io.Writer) error {
		w := bufio.NewWriter(file) // it keeps its first error for Flush
		_, _ = w.WriteString(signature)
		_ = binary.Write(w, binary.LittleEndian, [2]uint32{uint32(len(c.Slices)), math.Float32bits(c.Crop)})
		for _, s := range c.Slices {
			header, maps := sliceHeader{Coils: uint32(s.Mix.Rows), Channels: uint32(s.Mix.Cols)}, []complex64(nil)
			if s.Maps != nil {
				header.Shape, maps = [3]uint32{uint32(s.Maps.Shape[0]), uint32(s.Maps.Shape[1]), uint32(s.Maps.Shape[2])}, s.Maps.Data.Data
			}
			_ = binary.Write(w, binary.LittleEndian, header)
			_, _ = w.Write(rawbytes.Of(s.Mix.Data))
			_, _ = w.Write(rawbytes.Of(maps))
		}
		return w.Flush()
	})
}

// ErrNotCalibration says that a file is of another kind.
var ErrNotCalibration = errors.New("it is not a coil calibration")

// Read loads what Write stored.
func Read(path string) (*Calibration, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, ErrNotCalibration
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, ErrNotCalibration
	}
	defer file.Close()
	r, start := bufio.NewReader(file), make([]byte, len(signature))
	if _, err := io.ReadFull(r, start); err != nil || string(start) != signature {
		return nil, ErrNotCalibration
	}
	c, err := decode(r, float64(info.Size()))
	if err != nil {
		return nil, fmt.Errorf("the coil calibration %s is damaged; run its stage again", path)
	}
	return c, nil
}

func decode(r io.Reader, size float64) (*Calibration, error) {
	var head [2]uint32
	if err := binary.Read(r, binary.LittleEndian, &head); err != nil {
		return nil, err
	}
	c := &Calibration{Crop: math.Float32frombits(head[1])}
	for range head[0] {
		var h sliceHeader
		if err := binary.Read(r, binary.LittleEndian, &h); err != nil {
			return nil, err
		}
		points := float64(h.Shape[0]) * float64(h.Shape[1]) * float64(h.Shape[2])
		if h.Coils == 0 || 8*(float64(h.Coils)*float64(h.Channels)+(float64(h.Coils)+1)*points) > size {
			return nil, io.ErrUnexpectedEOF
		}
		s := Slice{Mix: linalg.New(int(h.Coils), int(h.Channels))}
		_, err := io.ReadFull(r, rawbytes.Of(s.Mix.Data))
		if points > 0 && err == nil {
			s.Maps = &Maps{fft.Shape{int(h.Shape[0]), int(h.Shape[1]), int(h.Shape[2])}, linalg.New(int(h.Coils)+1, int(points))}
			_, err = io.ReadFull(r, rawbytes.Of(s.Maps.Data.Data))
		}
		if err != nil {
			return nil, err
		}
		c.Slices = append(c.Slices, s)
	}
	return c, nil
}

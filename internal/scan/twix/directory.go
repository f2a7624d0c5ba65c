// Package twix reads Siemens raw data (.dat) of the software lines VB, VD, VE and XA.
package twix

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"forge-studio/internal/scan"
)

const (
	maxMeasurements = 64
	maxBuffers      = 64
	maxHeaderBytes  = 64 << 20
	slotBytes       = 152
)

var le = binary.LittleEndian

var errCutHeader = errors.New("it is an incomplete Siemens TWIX file that ends in its header; copy it again")

// Is reports whether a file that starts with these bytes (32 are enough) is TWIX. The format has
// no magic number.
func Is(start []byte) bool { return isVB(start) || isVD(start) }

// isVB looks for a header length, a count of buffers and the name of the first.
func isVB(start []byte) bool {
	if len(start) < 9 || le.Uint32(start) < 32 || le.Uint32(start[4:]) == 0 || le.Uint32(start[4:]) > maxBuffers {
		return false
	}
	name, _, _ := bytes.Cut(start[8:min(len(start), 24)], []byte{0})
	return len(name) >= min(4, len(start)-8) && !bytes.ContainsFunc(name, func(r rune) bool { return r < '0' || r > 'z' })
}

// isVD looks for a count of measurements, the first of which starts after the directory.
func isVD(start []byte) bool {
	if len(start) < 8 || le.Uint32(start) >= 10000 || le.Uint32(start[4:]) == 0 || le.Uint32(start[4:]) > maxMeasurements {
		return false
	}
	if len(start) < 24 {
		return le.Uint32(start) == 0
	}
	first := le.Uint64(start[16:])
	return first >= 8+maxMeasurements*slotBytes && first < 1<<48 && first%512 == 0
}

// measurement is the extent of one scan in the file.
type measurement struct {
	protocol   string
	start, end int64
	// statedEnd is where the directory says that it ends, or 0 where it does not say.
	statedEnd int64
}

func readDirectory(r io.ReaderAt, size int64) (*layout, []measurement, error) {
	raw := make([]byte, min(size, 8+maxMeasurements*slotBytes))
	if n, err := r.ReadAt(raw, 0); n < len(raw) {
		return nil, nil, err
	}
	if isVB(raw) {
		return &layoutVB, []measurement{{end: size}}, nil
	}
	if !isVD(raw) {
		return nil, nil, errors.New("it is not a Siemens TWIX file")
	}
	list := make([]measurement, le.Uint32(raw[4:]))
	if len(raw) < 8+len(list)*slotBytes {
		return nil, nil, errCutHeader
	}
	for i := range list {
		slot := raw[8+i*slotBytes:][:slotBytes]
		name, _, _ := bytes.Cut(slot[88:], []byte{0})
		m := measurement{protocol: scan.Text(name), start: int64(min(le.Uint64(slot[8:]), 1<<60)), end: size}
		if length := int64(min(le.Uint64(slot[16:]), 1<<60)); length > 0 { // XA61 stores 0
			m.statedEnd = m.start + length
			m.end = min(m.statedEnd, size)
		}
		if list[i] = m; i > 0 && m.start > list[i-1].start {
			list[i-1].end = min(list[i-1].end, m.start)
		}
	}
	return &layoutVD, list, nil
}

// firstRecord returns where the header of a measurement ends.
func (m measurement) firstRecord(r io.ReaderAt) (int64, error) {
	var raw [8]byte
	if m.start+8 > m.end {
		return 0, errCutHeader
	}
	if n, err := r.ReadAt(raw[:], m.start); n < len(raw) {
		return 0, err
	}
	switch length := int64(le.Uint32(raw[:])); {
	case length < 8 || le.Uint32(raw[4:]) > maxBuffers:
		return 0, errors.New("it is a damaged Siemens TWIX file: a measurement has no header")
	case length > maxHeaderBytes:
		return 0, fmt.Errorf("it claims a TWIX header of %d bytes, and the limit is %d MiB", length, maxHeaderBytes>>20)
	case m.start+length > m.end:
		return 0, errCutHeader
	default:
		return m.start + length, nil
	}
}

// readBuffers returns the named texts in the header of a measurement.
func (m measurement) readBuffers(r io.ReaderAt) (map[string][]byte, error) {
	end, err := m.firstRecord(r)
	if err != nil {
		return nil, err
	}
	raw := make([]byte, end-m.start)
	if n, err := r.ReadAt(raw, m.start); n < len(raw) {
		return nil, err
	}
	buffers, rest := map[string][]byte{}, raw[8:]
	for range le.Uint32(raw[4:]) {
		name, after, _ := bytes.Cut(rest, []byte{0})
		if len(after) < 4 || int64(le.Uint32(after)) > int64(len(after)-4) {
			return nil, errors.New("it is a damaged Siemens TWIX file: a part of its header is longer than the whole")
		}
		size := 4 + int(le.Uint32(after))
		buffers[string(name)], rest = after[4:size], after[size:]
	}
	return buffers, nil
}

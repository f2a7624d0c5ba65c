package twix

import (
	"bytes"
	"fmt"
	"math"

	"forge-studio/internal/scan"
)

// line describes a record to write. Sample n of channel c is number + (100c + n)i.
type line struct {
	number, centre, channels, samples int
	flags                             uint64
}

func imaging(count int) (lines []line) {
	for n := range count {
		lines = append(lines, line{n, count / 2, 2, 8, 0})
	}
	return lines
}

// encode uses the offsets of the format itself, and not the reader's tables.
func (l line) encode(vb bool) (out []byte) {
	head, body, quaternion := make([]byte, 192), 40, 112
	if vb {
		head, body, quaternion = make([]byte, 128), 20, 108
	}
	le.PutUint64(head[body:], l.flags)
	for at, value := range map[int]int{8: l.samples, 10: l.channels, 12: l.number, 44: l.samples / 2, 56: l.centre} {
		le.PutUint16(head[body+at:], uint16(value))
	}
	le.PutUint32(head[quaternion:], math.Float32bits(1))
	if l.flags&(flagSync|flagEnd) != 0 {
		le.PutUint32(head, 1<<31|uint32(len(head)+l.samples))
		return append(head, bytes.Repeat([]byte{0xff}, l.samples)...)
	}
	if !vb {
		out, head = head, make([]byte, 32)
	}
	for c := range l.channels {
		out = append(out, head...)
		for n := range l.samples {
			out = le.AppendUint32(le.AppendUint32(out, math.Float32bits(float32(l.number))), math.Float32bits(float32(100*c+n)))
		}
	}
	return out
}

const baseProtocol = "sKSpace.lBaseResolution = 4\nsKSpace.lPhaseEncodingLines = 10\n"

func encodeMeasurement(vb bool, ascconv, meas string, lines []line) []byte {
	out := le.AppendUint32(make([]byte, 4), 3)
	for _, buffer := range [][2]string{
		{"Protocol", "an extra buffer"}, {"Meas", meas}, {"MeasYaps", "### ASCCONV BEGIN object=x ###\n" + ascconv + "### ASCCONV END ###"},
	} {
		out = append(le.AppendUint32(append(out, buffer[0]+"\x00"...), uint32(len(buffer[1]))), buffer[1]...)
	}
	le.PutUint32(out, uint32(len(out)))
	for _, l := range append(lines[:len(lines):len(lines)], line{flags: flagEnd}) {
		out = append(out, l.encode(vb)...)
	}
	return out
}

// encodeVD puts a directory before the measurements.
func encodeVD(measurements ...[]byte) []byte {
	out := make([]byte, 10240)
	le.PutUint32(out[4:], uint32(len(measurements)))
	for i, m := range measurements {
		out = append(out, make([]byte, -len(out)&511)...)
		le.PutUint64(out[16+152*i:], uint64(len(out)))
		le.PutUint64(out[24+152*i:], uint64(len(m)))
		copy(out[96+152*i:], fmt.Sprint("scan", i+1))
		out = append(out, m...)
	}
	return out
}

func encodeFile(vb bool, ascconv, meas string, lines []line) []byte {
	if vb {
		return encodeMeasurement(true, ascconv, meas, lines)
	}
	return encodeVD(encodeMeasurement(false, ascconv, meas, lines))
}

type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

func openBytes(file []byte, measurement int) (*scan.Scan, error) {
	return Open(memoryFile{bytes.NewReader(file)}, int64(len(file)), scan.Options{Measurement: measurement})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

package hdf5

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
)

type filterID int

const (
	deflate  filterID = 1
	shuffle  filterID = 2
	fletcher filterID = 3
)

// filter is one step of a pipeline. Its first parameter is, for shuffle, the size of an element.
type filter struct {
	id        filterID
	parameter int
}

func readFilters(c *cursor) (filters []filter) {
	version, count := c.u8(), c.u8()
	if version == 1 {
		c.skip(6)
	}
	for ; count > 0 && c.err == nil; count-- {
		id, nameBytes := filterID(c.u16()), 0
		if version == 1 || id >= 256 {
			nameBytes = c.u16()
		}
		c.skip(2)
		values := c.u16()
		if version == 1 {
			values += values % 2
		}
		c.skip(nameBytes)
		parameter := c.file.cursor(c.take(4 * values)).u32()
		if id < deflate || id > fletcher {
			c.fail(unsupported("the %s filter (number %d); rewrite the file with h5repack -f GZIP=4", id.name(), id))
		}
		filters = append(filters, filter{id, int(parameter)})
	}
	return filters
}

func (f filterID) name() string {
	name, known := map[filterID]string{
		4: "szip", 5: "n-bit", 6: "scale-offset", 307: "bzip2", 32000: "LZF", 32001: "Blosc", 32004: "LZ4",
		32008: "bitshuffle", 32013: "ZFP", 32015: "Zstandard", 32026: "Blosc2",
	}[f]
	if !known {
		return "third-party"
	}
	return name
}

// unpack reads a chunk and undoes its filters, last first.
func (k *chunks) unpack(c chunk) (data []byte, err error) {
	if k.boxBytes > maxChunkBytes {
		return nil, unsupported("a compressed chunk of more than 1 GiB")
	}
	if !k.file.holds(c.address, c.size) || k.boxBytes/MaxInflation > c.size {
		return nil, damaged("a chunk has an impossible size")
	}
	data = make([]byte, c.size)
	err = k.file.readAt(data, c.address)
	for i, f := range slices.Backward(k.filters) {
		switch {
		case err != nil:
			return nil, err
		case c.skipped>>i&1 != 0:
		case f.id == deflate:
			data, err = inflate(data, k.boxBytes+4) // a checksum may be inside
		case f.id == shuffle:
			data = unshuffle(data, max(min(f.parameter, len(data)), 1))
		case f.id == fletcher:
			data, err = stripChecksum(data)
		}
	}
	if err == nil && int64(len(data)) != k.boxBytes {
		err = damaged("a chunk has %d bytes, and should have %d", len(data), k.boxBytes)
	}
	return data, err
}

// inflaters spares a window of 32 KiB for each one-record chunk.
var inflaters sync.Pool

func inflate(packed []byte, limit int64) ([]byte, error) {
	var err error
	r, reused := inflaters.Get().(io.ReadCloser)
	if reused {
		err = r.(zlib.Resetter).Reset(bytes.NewReader(packed), nil)
	} else {
		r, err = zlib.NewReader(bytes.NewReader(packed))
	}
	data, n := make([]byte, limit+1), 0
	for err == nil && n < len(data) {
		var more int
		more, err = r.Read(data[n:])
		n += more
	}
	if !errors.Is(err, io.EOF) {
		return nil, damaged("a compressed chunk does not unpack")
	}
	inflaters.Put(r)
	return data[:n], nil
}

// unshuffle regroups bytes that were sorted by their place in the element.
func unshuffle(shuffled []byte, size int) []byte {
	data, count := slices.Clone(shuffled), len(shuffled)/size
	for place := range size {
		for i, b := range shuffled[place*count:][:count] {
			data[i*size+place] = b
		}
	}
	return data
}

func stripChecksum(data []byte) ([]byte, error) {
	n := len(data) - 4
	if n < 0 || binary.LittleEndian.Uint32(data[n:]) != fletcher32(data[:n]) {
		return nil, damaged("the checksum of a chunk is wrong")
	}
	return data[:n], nil
}

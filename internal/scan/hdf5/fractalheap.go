package hdf5

import "encoding/binary"

// fractalHeap holds the links of a large group. Its blocks form a table whose first two rows have
// blocks of startBytes, and whose later rows double; rows past maxDirectBytes are tables again.
type fractalHeap struct {
	file                              *File
	width, startBytes, maxDirectBytes int64
	offsetBytes                       int
	checksummed                       bool
	root                              int64
	rootRows                          int

	walk   visits
	blocks map[int64][]byte
	served int64
}

func (f *File) fractalHeap(address int64) (*fractalHeap, error) {
	h := &fractalHeap{file: f, blocks: map[int64][]byte{}}
	c := f.upTo(address, 160)
	c.expect("FRHP")
	c.skip(3)
	if c.u16() != 0 {
		return nil, unsupported("a compressed group")
	}
	h.checksummed = c.u8()&2 != 0
	c.skip(4 + 10*f.lengthBytes + 2*f.offsetBytes)
	h.width, h.startBytes, h.maxDirectBytes = int64(c.u16()), c.length(), c.length()
	h.offsetBytes = (c.u16() + 7) / 8
	c.skip(2)
	h.root, h.rootRows = c.address(), c.u16()
	c.verify("fractal heap")
	if h.width == 0 || h.startBytes == 0 || h.startBytes > maxBlockBytes || h.offsetBytes > 6 || h.rootRows > 48 {
		c.fail(damaged("a heap has an impossible shape"))
	}
	return h, c.err
}

// object returns what a heap ID points to.
func (h *fractalHeap) object(id *cursor) ([]byte, error) {
	if id.u8()&0x30 != 0 {
		return nil, unsupported("a link that is not a managed heap object")
	}
	offset, size := id.number(h.offsetBytes), id.number(id.left())
	if h.served += size; h.served > h.file.size {
		id.fail(damaged("the links of a group overlap"))
	}
	address, blockBytes := h.root, h.startBytes
	for rows, depth := h.rootRows, 0; rows > 0 && id.err == nil; depth++ {
		row := 0
		for blockBytes = h.startBytes; offset/h.width >= blockBytes; row++ {
			offset -= h.width * blockBytes
			blockBytes = h.startBytes << row
		}
		if row >= rows || depth > maxDepth {
			return nil, damaged("a link lies outside its heap")
		}
		table := h.read(address, int64(h.prefixBytes()+rows*int(h.width)*h.file.offsetBytes+4), "FHIB")
		table.skip(h.prefixBytes() + (row*int(h.width)+int(offset/blockBytes))*h.file.offsetBytes)
		address, offset, rows = table.address(), offset%blockBytes, 0
		if blockBytes > h.maxDirectBytes {
			rows = log2(blockBytes) - log2(h.startBytes*h.width) + 1
		}
		id.fail(table.err)
	}
	if id.err != nil {
		return nil, id.err
	}
	c := h.read(address, blockBytes, "FHDB")
	c.skip(int(offset))
	body := c.take(int(size))
	return body, c.err
}

func (h *fractalHeap) prefixBytes() int { return 5 + h.file.offsetBytes + h.offsetBytes }

// read checks a block once, and keeps it.
func (h *fractalHeap) read(address, n int64, magic string) *cursor {
	if data, ok := h.blocks[address]; ok {
		return h.file.cursor(data)
	}
	c := h.file.visit(&h.walk, address, n)
	c.expect(magic)
	if magic == "FHIB" {
		c.skip(c.left() - 4)
		c.verify("fractal heap")
	} else if h.checksummed && !h.file.trusting {
		// The sum covers the whole block, with zeros in its own place.
		c.skip(h.prefixBytes() - 4)
		if field := c.take(4); c.err == nil {
			stored := binary.LittleEndian.Uint32(field)
			clear(field)
			if stored != lookup3(c.data) {
				c.fail(damaged("the checksum of its fractal heap is wrong"))
			}
		}
	}
	h.blocks[address], c.at = c.data, 0
	return c
}

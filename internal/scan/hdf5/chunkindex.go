package hdf5

import (
	"cmp"
	"slices"
)

// The ways to find chunks. All but the first are numbered as in layout version 4.
const (
	indexTree1 = iota
	indexSingle
	indexImplicit
	indexFixedArray
	indexExtensibleArray
	indexTree2
)

// chunkIndex gathers the chunks of a dataset.
type chunkIndex struct {
	*chunks
	kind    int
	address int64
	single  chunk
	found   []chunk
	walk    visits
	// place is scratch space for the position of a box in the grid.
	place []int64
}

func (x *chunkIndex) readParameters(c *cursor, filteredSingle bool) {
	x.single.size = x.boxBytes
	switch x.kind = c.u8(); x.kind {
	case indexSingle:
		if filteredSingle {
			x.single.size, x.single.skipped = c.length(), uint32(c.u32())
		}
	case indexImplicit:
	case indexFixedArray:
		c.skip(1)
	case indexExtensibleArray:
		c.skip(5)
	case indexTree2:
		c.skip(6)
	default:
		c.fail(unsupported("chunk index type %d", x.kind))
	}
	x.address = c.address()
}

// list returns the stored chunks by their numbers.
func (x *chunkIndex) list() (_ []chunk, err error) {
	if x.address == undefined {
		return nil, nil
	}
	x.place = make([]int64, len(x.box))
	switch x.kind {
	case indexTree1:
		err = x.file.walkTree1(&x.walk, x.address, 8+8*(len(x.box)+1), 0, x.addTree1)
	case indexSingle:
		x.single.address = x.address
		x.add(x.single)
	case indexImplicit:
		err = x.addImplicit()
	case indexFixedArray:
		err = x.readFixedArray()
	case indexExtensibleArray:
		err = x.readExtensibleArray()
	case indexTree2:
		err = x.file.walkTree2(x.address, x.addTree2)
	}
	slices.SortFunc(x.found, func(a, b chunk) int { return cmp.Compare(a.number, b.number) })
	return x.found, err
}

// add keeps the chunk at x.place, unless it was never written or the dataset has shrunk past it.
func (x *chunkIndex) add(c chunk) {
	for axis, at := range x.place {
		if at >= x.grid[axis] {
			return
		}
		c.number = c.number*x.grid[axis] + at
	}
	if c.address != undefined {
		x.found = append(x.found, c)
	}
}

// addNumbered keeps entry n of an array. Arrays count through the grid of the dataset at its
// largest, with an unlimited axis slowest.
func (x *chunkIndex) addNumbered(n int64, c chunk) {
	slowest := max(slices.Index(x.maxShape, unlimited), 0)
	for axis := len(x.box) - 1; axis >= 0; axis-- {
		if axis != slowest {
			count := x.maxGrid(axis)
			x.place[axis], n = n%count, n/count
		}
	}
	x.place[slowest] = n
	x.add(c)
}

func (x *chunkIndex) maxGrid(axis int) int64 {
	return max((x.maxShape[axis]+x.box[axis]-1)/x.box[axis], 1)
}

func (x *chunkIndex) addTree1(key []byte, address int64) error {
	c := cursor{file: x.file, data: key}
	size, skipped := c.u32(), uint32(c.u32())
	for axis, side := range x.box {
		x.place[axis] = c.number(8) / side
	}
	x.add(chunk{address: address, size: size, skipped: skipped})
	return c.err
}

func (x *chunkIndex) addTree2(record *cursor) error {
	c := x.entry(record, record.left()-8*len(x.box))
	for axis := range x.box {
		x.place[axis] = record.number(8)
	}
	x.add(c)
	return record.err
}

func (x *chunkIndex) addImplicit() error {
	count := int64(1)
	for axis := range x.box {
		count, _ = product(count, x.maxGrid(axis))
	}
	if size, ok := product(count, x.boxBytes); !ok || count == 0 || !x.file.holds(x.address, size) {
		return damaged("a dataset reaches past the end")
	}
	for n := range count {
		x.addNumbered(n, chunk{address: x.address + n*x.boxBytes, size: x.boxBytes})
	}
	return nil
}

// entry reads an address and, where the entry is longer than that, a size and a filter mask.
func (x *chunkIndex) entry(c *cursor, entryBytes int) chunk {
	found := chunk{address: c.address(), size: x.boxBytes}
	if entryBytes != x.file.offsetBytes {
		found.size, found.skipped = c.number(entryBytes-x.file.offsetBytes-4), uint32(c.u32())
	}
	return found
}

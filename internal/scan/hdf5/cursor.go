package hdf5

import (
	"bytes"
	"math"
	"math/bits"
)

// cursor reads the fields of a block. After the first fault, which it keeps, it returns zeros.
type cursor struct {
	file *File
	data []byte
	at   int
	err  error
}

func (f *File) cursor(data []byte) *cursor { return &cursor{file: f, data: data} }

func (c *cursor) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *cursor) left() int { return len(c.data) - c.at }

func (c *cursor) take(n int) []byte {
	if c.err == nil && (n < 0 || n > c.left()) {
		c.err = damaged("a field lies outside its block")
	}
	if c.err != nil {
		return nil
	}
	c.at += n
	return c.data[c.at-n : c.at]
}

func (c *cursor) skip(n int) { c.take(n) }
func (c *cursor) u8() int    { return int(c.number(1)) }
func (c *cursor) u16() int   { return int(c.number(2)) }
func (c *cursor) u32() int64 { return c.number(4) }

// number reads an unsigned number of n bytes, capped so that sums of a few cannot overflow.
func (c *cursor) number(n int) int64 { return int64(min(little(c.take(n)), math.MaxInt64>>3)) }

func (c *cursor) length() int64  { return c.number(c.file.lengthBytes) }
func (c *cursor) address() int64 { return addressOf(c.take(c.file.offsetBytes)) }

// expect reads the four letters that start a block.
func (c *cursor) expect(magic string) {
	if string(c.take(len(magic))) != magic {
		c.fail(damaged("a %s block is missing", magic))
	}
}

// name reads text that ends in a NUL and is padded to a multiple of align bytes.
func (c *cursor) name(align int) string {
	n := bytes.IndexByte(c.data[c.at:], 0)
	if n < 0 {
		c.fail(damaged("a name has no end"))
	}
	if padded := c.take((n + align) / align * align); c.err == nil {
		return string(padded[:n])
	}
	return ""
}

// verify reads a checksum, and holds it against all that came before it.
func (c *cursor) verify(what string) {
	covered := c.data[:c.at]
	if stored := c.u32(); c.err == nil && !c.file.trusting && uint32(stored) != lookup3(covered) {
		c.fail(damaged("the checksum of its %s is wrong", what))
	}
}

func little(b []byte) (value uint64) {
	for i := len(b) - 1; i >= 0; i-- {
		value = value<<8 | uint64(b[i])
	}
	return value
}

func addressOf(b []byte) int64 {
	value := little(b)
	if len(b) == 0 || value == math.MaxUint64>>(64-8*len(b)) {
		return undefined
	}
	return int64(min(value, math.MaxInt64>>3))
}

func log2(n int64) int { return bits.Len64(uint64(n)|1) - 1 }

// bytesFor is the width of a field that counts up to n.
func bytesFor(n int64) int { return log2(n)/8 + 1 }

// product multiplies sizes, and reports false past 2^60.
func product(sizes ...int64) (int64, bool) {
	total := int64(1)
	for _, size := range sizes {
		if size < 0 || (size > 0 && total > 1<<60/size) {
			return 0, false
		}
		total *= size
	}
	return total, true
}

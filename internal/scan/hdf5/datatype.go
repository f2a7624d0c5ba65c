package hdf5

import (
	"math"
	"math/bits"
)

// Class is the kind of a datatype.
type Class int

// The classes, numbered as in the file.
const (
	Integer Class = iota
	Float
	timeClass
	String
	bitfieldClass
	opaqueClass
	Compound
	referenceClass
	enumClass
	VariableLength
	Array
)

// Type describes one stored element.
type Type struct {
	Class Class
	// Size is in bytes.
	Size int
	// Base is the element of an Array or of a VariableLength value.
	Base *Type
	// Members are those of a Compound.
	Members []Member

	bigEndian, signed bool
}

// Member is a part of a compound, Offset bytes into it.
type Member struct {
	Name   string
	Offset int
	*Type
}

// Member finds a part of a compound by its name.
func (t *Type) Member(name string) (Member, bool) {
	for _, m := range t.Members {
		if m.Name == name {
			return m, true
		}
	}
	return Member{}, false
}

// IsNumber reports whether Number can read the type.
func (t *Type) IsNumber() bool {
	return (t.Class == Integer && t.Size <= 8) || (t.Class == Float && (t.Size == 4 || t.Size == 8))
}

// IsFloat32 reports whether the stored bytes are a little-endian float32.
func (t *Type) IsFloat32() bool { return t.Class == Float && t.Size == 4 && !t.bigEndian }

// Bits returns the stored bits of the number at the start of b.
func (t *Type) Bits(b []byte) uint64 {
	value := little(b[:t.Size])
	if t.bigEndian {
		return bits.ReverseBytes64(value) >> (64 - 8*t.Size)
	}
	return value
}

// Number returns the value of the number at the start of b.
func (t *Type) Number(b []byte) float64 {
	value := t.Bits(b)
	switch {
	case t.Class == Float && t.Size == 4:
		return float64(math.Float32frombits(uint32(value)))
	case t.Class == Float:
		return math.Float64frombits(value)
	case t.signed:
		spare := 64 - 8*t.Size
		return float64(int64(value<<spare) >> spare)
	}
	return float64(value)
}

func readType(c *cursor, depth int) *Type {
	tag, flags := c.u8(), int(c.number(3))
	t := &Type{Class: Class(tag & 0x0f), Size: int(c.u32())}
	if t.Size == 0 || depth > maxDepth {
		c.fail(damaged("a datatype is empty or nested too deeply"))
	}
	if c.err != nil {
		return t
	}
	// From version 3 on, names and arrays are stored without padding.
	version, align := tag>>4, 8
	if version >= 3 {
		align = 1
	}
	switch t.Class {
	case Integer, bitfieldClass:
		t.bigEndian, t.signed = flags&1 != 0, flags&8 != 0
		c.skip(4)
	case Float:
		t.bigEndian = flags&1 != 0
		c.skip(12)
	case timeClass:
		c.skip(2)
	case String, referenceClass:
	case opaqueClass:
		c.skip(flags & 0xff)
	case Compound:
		for i := 0; i < flags&0xffff && c.err == nil; i++ {
			t.Members = append(t.Members, readMember(c, t.Size, version, align, depth))
		}
	case enumClass:
		base := readType(c, depth+1)
		for i := 0; i < flags&0xffff && c.err == nil; i++ {
			c.name(align)
		}
		c.skip(flags & 0xffff * base.Size)
	case VariableLength:
		if t.Base = readType(c, depth+1); t.Size != c.file.RefBytes() {
			c.fail(damaged("a variable-length type has %d bytes", t.Size))
		}
	case Array:
		rank := c.u8()
		if c.skip(4 * rank); version < 3 {
			c.skip(3 + 4*rank)
		}
		t.Base = readType(c, depth+1)
	default:
		c.fail(unsupported("datatype class %d", t.Class))
	}
	return t
}

func readMember(c *cursor, compoundBytes, version, align, depth int) Member {
	m := Member{Name: c.name(align)}
	offsetBytes, count := 4, int64(1)
	if version >= 3 {
		offsetBytes = bytesFor(int64(compoundBytes))
	}
	m.Offset = int(c.number(offsetBytes))
	if version == 1 { // a member could be an array, before there was a class for that
		rank := c.u8()
		c.skip(11)
		for axis := range 4 {
			if size := c.u32(); axis < rank {
				count = min(count*min(size, 1<<24), 1<<24)
			}
		}
	}
	if m.Type = readType(c, depth+1); count > 1 {
		m.Type = &Type{Class: Array, Size: int(count) * m.Size, Base: m.Type}
	}
	if m.Offset+m.Size > compoundBytes {
		c.fail(damaged("the member %q lies outside its compound", m.Name))
	}
	return m
}

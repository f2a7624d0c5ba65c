package nifti

import (
	"encoding/binary"
	"fmt"
	"math"
)

// Datatype is the NIfTI code for the stored form of a voxel.
type Datatype int

// The datatypes that are read. Complex voxels are read as their magnitude.
const (
	Uint8      Datatype = 2
	Int16      Datatype = 4
	Int32      Datatype = 8
	Float32    Datatype = 16
	Complex64  Datatype = 32
	Float64    Datatype = 64
	Int8       Datatype = 256
	Uint16     Datatype = 512
	Uint32     Datatype = 768
	Int64      Datatype = 1024
	Uint64     Datatype = 1280
	Complex128 Datatype = 1792
)

// String gives the name that NumPy uses.
func (d Datatype) String() string {
	name, ok := map[Datatype]string{
		Uint8: "uint8", Int16: "int16", Int32: "int32", Float32: "float32", Complex64: "complex64",
		Float64: "float64", Int8: "int8", Uint16: "uint16", Uint32: "uint32", Int64: "int64", Uint64: "uint64",
		Complex128: "complex128", 128: "RGB colour", 2304: "RGBA colour", 1536: "float128", 2048: "complex256",
	}[d]
	if !ok {
		return fmt.Sprintf("datatype %d", int(d))
	}
	return name
}

// bytes is 0 for a datatype that is not read.
func (d Datatype) bytes() int {
	switch d {
	case Uint8, Int8:
		return 1
	case Int16, Uint16:
		return 2
	case Int32, Uint32, Float32:
		return 4
	case Int64, Uint64, Float64, Complex64:
		return 8
	case Complex128:
		return 16
	}
	return 0
}

// decoder returns the function that reads one voxel.
func (d Datatype) decoder(order binary.ByteOrder) func([]byte) float64 {
	single := func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	double := func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	switch d {
	case Uint8:
		return func(b []byte) float64 { return float64(b[0]) }
	case Int8:
		return func(b []byte) float64 { return float64(int8(b[0])) }
	case Uint16:
		return func(b []byte) float64 { return float64(order.Uint16(b)) }
	case Int16:
		return func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case Uint32:
		return func(b []byte) float64 { return float64(order.Uint32(b)) }
	case Int32:
		return func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case Uint64:
		return func(b []byte) float64 { return float64(order.Uint64(b)) }
	case Int64:
		return func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case Float64:
		return double
	case Complex64:
		return func(b []byte) float64 { return math.Hypot(single(b), single(b[4:])) }
	case Complex128:
		return func(b []byte) float64 { return math.Hypot(double(b), double(b[8:])) }
	}
	return single
}

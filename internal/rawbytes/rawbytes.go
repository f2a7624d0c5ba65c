// Package rawbytes lets slices of numbers go to and from files without a copy. The bytes are in
// the machine's order, which is little-endian on every platform that we build for.
package rawbytes

import "unsafe"

// Of returns the memory of values as bytes.
func Of[T float32 | complex64 | uint16 | int16](values []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(one)))
}

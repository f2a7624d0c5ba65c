package hdf5

import (
	"encoding/binary"
	"math/bits"
)

// lookup3 is Bob Jenkins's hashlittle (2006) with a seed of 0, which guards the file's structure.
func lookup3(data []byte) uint32 {
	seed := 0xdeadbeef + uint32(len(data))
	s := [3]uint32{seed, seed, seed}
	for len(data) > 0 {
		var words [12]byte
		data = data[copy(words[:], data):]
		for i := range s {
			s[i] += binary.LittleEndian.Uint32(words[4*i:])
		}
		if len(data) == 0 {
			for i, turn := range [...]int{14, 11, 25, 16, 4, 14, 24} {
				x, y := &s[(i+2)%3], s[(i+1)%3]
				*x = (*x ^ y) - bits.RotateLeft32(y, turn)
			}
			break
		}
		for i, turn := range [...]int{4, 6, 8, 16, 19, 4} {
			x, y, z := &s[i%3], &s[(i+1)%3], &s[(i+2)%3]
			*x = (*x - *z) ^ bits.RotateLeft32(*z, turn)
			*z += *y
		}
	}
	return s[2]
}

// fletcher32 sums big-endian 16-bit words in ones' complement, and guards a chunk.
func fletcher32(data []byte) uint32 {
	fold := func(sum uint32) uint32 { return sum&0xffff + sum>>16 }
	var low, high uint32
	for i := 0; i < len(data); i += 2 {
		word := uint32(data[i]) << 8
		if i+1 < len(data) {
			word |= uint32(data[i+1])
		}
		low = fold(low + word)
		high = fold(high + low)
	}
	return high<<16 | low
}

// Package linop holds the linear operators of the engine. Images run x fastest, have their centre
// at index n/2, and are related to k-space by a unitary DFT.
//
// An operator owns its scratch space and allocates nothing when it is applied. It serves one
// goroutine, which leads its team.
package linop

import (
	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

const lanes = kernel.Lanes

// Operator is a linear map A. In each method, dst must not overlap the source.
type Operator interface {
	// Forward sets dst = A·x.
	Forward(dst, x []complex64)
	// Adjoint sets dst = Aᴴ·y.
	Adjoint(dst, y []complex64)
	// Normal sets dst = Aᴴ·A·x, often faster than the other two could.
	Normal(dst, x []complex64)
}

// Slabs is a set of images, such as coil maps, cut along x into slabs of kernel.Lanes. Data runs
// lane fastest, then y, z, image and slab. Lanes beyond the image are zero.
type Slabs struct {
	Shape  fft.Shape
	Images int
	Data   []complex64
}

// NewSlabs returns images of zeros.
func NewSlabs(shape fft.Shape, images int) *Slabs {
	s := &Slabs{Shape: shape, Images: images}
	s.Data = memory.Complex(s.Count() * images * s.SlabLen())
	return s
}

// Count is the number of slabs.
func (s *Slabs) Count() int { return (s.Shape[0] + lanes - 1) / lanes }

// SlabLen is the length of one slab of one image.
func (s *Slabs) SlabLen() int { return lanes * s.Shape[1] * s.Shape[2] }

// Slab shares memory with s.
func (s *Slabs) Slab(slab, image int) []complex64 {
	return s.Data[(slab*s.Images+image)*s.SlabLen():][:s.SlabLen()]
}

// Set stores a whole image.
func (s *Slabs) Set(image int, x []complex64) {
	for slab := range s.Count() {
		Cut(s.Slab(slab, image), x, s.Shape, slab)
	}
}

// Get is the inverse of Set.
func (s *Slabs) Get(dst []complex64, image int) {
	for slab := range s.Count() {
		Paste(dst, s.Slab(slab, image), s.Shape, slab)
	}
}

// Cut copies one slab out of an image.
func Cut(dst, image []complex64, shape fft.Shape, slab int) {
	width := min(lanes, shape[0]-slab*lanes)
	if width < lanes {
		clear(dst)
	}
	kernel.CopyRows(dst, lanes, image[slab*lanes:], shape[0], shape[1]*shape[2], width)
}

// Paste is the inverse of Cut.
func Paste(image, src []complex64, shape fft.Shape, slab int) {
	kernel.CopyRows(image[slab*lanes:], shape[0], src, lanes, shape[1]*shape[2], min(lanes, shape[0]-slab*lanes))
}

// Package volume holds an image together with its place in the patient.
package volume

// Affine maps a voxel index (i, j, k, 1) to RAS millimetres. It is indexed by row, then column.
type Affine [3][4]float64

// Volume is a series of 3-D images. Data runs x fastest, then y, z and frame.
type Volume struct {
	Shape  [4]int
	Affine Affine
	// FrameSeconds is the time between frames, or 0 where that is unknown.
	FrameSeconds float64
	Data         []float32
}

// New returns a volume of zeros.
func New(shape [4]int, affine Affine) *Volume {
	return &Volume{Shape: shape, Affine: affine, Data: make([]float32, shape[0]*shape[1]*shape[2]*shape[3])}
}

// Frame returns the voxels of one 3-D image, sharing memory with v.
func (v *Volume) Frame(n int) []float32 {
	size := v.Shape[0] * v.Shape[1] * v.Shape[2]
	return v.Data[n*size : (n+1)*size]
}

package linop

import (
	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

// Gradient takes first differences between neighbours. Its result is one image for each axis,
// with zeros at the far edge.
type Gradient struct {
	shape       fft.Shape
	axes        int
	differences []complex64
}

// NewGradient differentiates along the first axes axes, but never across a single plane.
func NewGradient(shape fft.Shape, axes int) *Gradient {
	if shape[2] == 1 {
		axes = min(axes, 2)
	}
	return &Gradient{shape, axes, memory.Complex(shape.Len())}
}

// Axes is the number of images in a result.
func (g *Gradient) Axes() int { return g.axes }

// Forward implements Operator.
func (g *Gradient) Forward(dst, x []complex64) {
	for axis := range g.axes {
		g.differentiate(dst[axis*len(x):], x, axis)
	}
}

// Adjoint implements Operator.
func (g *Gradient) Adjoint(dst, y []complex64) {
	clear(dst)
	for axis := range g.axes {
		g.addAdjoint(dst, y[axis*len(dst):], axis)
	}
}

// Normal implements Operator.
func (g *Gradient) Normal(dst, x []complex64) {
	clear(dst)
	for axis := range g.axes {
		g.differentiate(g.differences, x, axis)
		g.addAdjoint(dst, g.differences, axis)
	}
}

// steps returns the distance between neighbours along an axis, and the length of a whole line of them.
func (g *Gradient) steps(axis int) (stride, block int) {
	stride = [3]int{1, g.shape[0], g.shape[0] * g.shape[1]}[axis]
	return stride, stride * g.shape[axis]
}

func (g *Gradient) differentiate(dst, x []complex64, axis int) {
	stride, block := g.steps(axis)
	for at := 0; at < len(x); at += block {
		kernel.Blend(dst[at:at+block-stride], 1, x[at+stride:], -1, x[at:])
		clear(dst[at+block-stride : at+block])
	}
}

func (g *Gradient) addAdjoint(dst, y []complex64, axis int) {
	stride, block := g.steps(axis)
	for at := 0; at < len(dst); at += block {
		kernel.Axpy(dst[at:at+block-stride], -1, y[at:])
		kernel.Axpy(dst[at+stride:at+block], 1, y[at:])
	}
}

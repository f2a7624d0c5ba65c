package recon

import (
	"context"
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/solve"
	"forge-studio/internal/volume"
)

// Result has slices along its third axis and kspace.Layout.Frames along its fourth.
type Result struct {
	Magnitude *volume.Volume
	// Phase is in radians, and nil unless the job asks for it.
	Phase *volume.Volume

	layout *kspace.Layout
}

// reconstruct plans the work, then calls recipe to put each image into the result.
func (j *Job) reconstruct(ctx context.Context, c cost, recipe func(crew, kspace.Image, *Result) error) (*Result, error) {
	l, images := j.Layout, j.Layout.Images()
	shape := [4]int{l.Axes[0].Size, l.Axes[1].Size, l.Axes[2].Size * len(l.Slices), len(l.Frames)}
	output := 4 * float64(shape[0]*shape[1]) * float64(shape[2]) * float64(shape[3])
	if c.fixed += output; j.Phase {
		c.fixed += output
	}
	p, err := j.plan(len(images), c)
	if err != nil {
		return nil, err
	}
	r := &Result{Magnitude: volume.New(shape, l.Affine), layout: l}
	if j.Phase {
		r.Phase = volume.New(shape, l.Affine)
	}
	err = j.each(ctx, p, "Reconstructing", len(images), func(c crew, i int) error {
		if err := recipe(c, images[i], r); err != nil || c.Err() != nil {
			return err
		}
		if slices.ContainsFunc(r.part(r.Magnitude, images[i]), func(v float32) bool { return !(v <= math.MaxFloat32) }) {
			return solve.ErrDiverged
		}
		j.Report.Preview("image", 0, func() *volume.Volume { return r.Single(r.Magnitude, images[i]) })
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.Magnitude.Data, func(v float32) bool { return v > 0 }) {
		return nil, kspace.ErrNoSignal
	}
	return r, nil
}

// part returns the voxels of one image.
func (r *Result) part(v *volume.Volume, image kspace.Image) []float32 {
	size := v.Shape[0] * v.Shape[1] * r.layout.Axes[2].Size
	return v.Frame(image.Frame)[image.Slice*size:][:size]
}

// Single returns one image of Magnitude or Phase in its own place. It shares their memory.
func (r *Result) Single(v *volume.Volume, image kspace.Image) *volume.Volume {
	planes := r.layout.Axes[2].Size
	return &volume.Volume{Shape: [4]int{v.Shape[0], v.Shape[1], planes, 1}, Affine: r.layout.SliceAffines[image.Slice], Data: r.part(v, image)}
}

// draft returns the magnitude of an image that is not finished.
func (r *Result) draft(image kspace.Image, x []complex64) *volume.Volume {
	r.putMagnitude(image, x)
	return r.Single(r.Magnitude, image)
}

// rows visits each row of an image that survives cropping, with its offsets in the output and on
// the grid of Layout.Shape.
func (r *Result) rows(visit func(out, in int)) {
	axes, shape := r.layout.Axes, r.layout.Shape()
	var first [3]int
	for axis := range first {
		first[axis] = shape[axis]/2 - axes[axis].Size/2
	}
	for z := range axes[2].Size {
		for y := range axes[1].Size {
			visit((z*axes[1].Size+y)*axes[0].Size, ((z+first[2])*shape[1]+y+first[1])*shape[0]+first[0])
		}
	}
}

// put stores a complex image.
func (r *Result) put(image kspace.Image, x []complex64) {
	r.putMagnitude(image, x)
	r.putPhase(image, x)
}

func (r *Result) putMagnitude(image kspace.Image, x []complex64) {
	magnitude, width, scale := r.part(r.Magnitude, image), r.layout.Axes[0].Size, 1/r.layout.Gain
	r.rows(func(out, in int) {
		for i, value := range x[in:][:width] {
			magnitude[out+i] = scale * kernel.Abs(value)
		}
	})
}

func (r *Result) putPhase(image kspace.Image, x []complex64) {
	if r.Phase == nil {
		return
	}
	phase := r.part(r.Phase, image)
	r.rows(func(out, in int) {
		for i, value := range x[in:][:r.layout.Axes[0].Size] {
			phase[out+i] = float32(math.Atan2(float64(imag(value)), float64(real(value))))
		}
	})
}

// putSquares stores the roots of sums of squares, for the columns of a Cartesian image from first
// on. Rows of squares are width long.
func (r *Result) putSquares(image kspace.Image, squares []float32, first, width int) {
	magnitude, nx, scale := r.part(r.Magnitude, image), r.layout.Axes[0].Size, 1/r.layout.Gain
	r.rows(func(out, in int) {
		for i, square := range squares[in/nx*width:][:min(width, nx-first)] {
			magnitude[out+first+i] = scale * float32(math.Sqrt(float64(square)))
		}
	})
}

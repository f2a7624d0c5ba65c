package engine

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"forge-studio/internal/volume"
)

// plane is a grey picture, top row first.
type plane struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Data   []byte `json:"data"`
}

// planes draws a single slice, or the three middle sections of a volume.
func planes(v *volume.Volume) []plane {
	const mostPixels = 256
	var list []plane
	for _, axes := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}} {
		cut := section(v, axes)
		picture := volume.Thumbnail(cut, min(mostPixels, max(cut.Shape[0], cut.Shape[1])))
		list = append(list, plane{planeName(cut.Affine), picture.Rect.Dx(), picture.Rect.Dy(), picture.Pix})
		if v.Shape[2] == 1 {
			break
		}
	}
	return list
}

// section returns the slice along the first two of the axes, in the middle of the third.
func section(v *volume.Volume, axes [3]int) *volume.Volume {
	cut := volume.New([4]int{v.Shape[axes[0]], v.Shape[axes[1]], 1, 1}, v.Affine)
	for row := range cut.Affine {
		for column, axis := range axes {
			cut.Affine[row][column] = v.Affine[row][axis]
		}
	}
	strides := [3]int{1, v.Shape[0], v.Shape[0] * v.Shape[1]}
	middle := v.Data[v.Shape[axes[2]]/2*strides[axes[2]]:]
	for y := range cut.Shape[1] {
		for x := range cut.Shape[0] {
			cut.Data[y*cut.Shape[0]+x] = middle[y*strides[axes[1]]+x*strides[axes[0]]]
		}
	}
	return cut
}

func planeName(a volume.Affine) string {
	normal := r3.Cross(r3.Vec{X: a[0][0], Y: a[1][0], Z: a[2][0]}, r3.Vec{X: a[0][1], Y: a[1][1], Z: a[2][1]})
	switch x, y, z := math.Abs(normal.X), math.Abs(normal.Y), math.Abs(normal.Z); {
	case z >= x && z >= y:
		return "axial"
	case y >= x:
		return "coronal"
	}
	return "sagittal"
}

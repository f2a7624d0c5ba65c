package volume

import (
	"image"
	"math"
	"testing"
)

// The brightest corner must show at the top right, however the voxel axes run.
func TestThumbnailOrientationAndProportions(t *testing.T) {
	for name, view := range map[string][3]int{"axial": {0, 1, 2}, "coronal": {0, 2, 1}, "sagittal": {1, 2, 0}} {
		for variant := range 8 {
			across, signs := variant&1, [2]float64{1 - float64(variant&2), 1 - float64(variant&4)/2}
			var affine Affine
			affine[view[0]][across], affine[view[1]][1-across], affine[view[2]][2] = 2*signs[0], signs[1], 5
			v := New([4]int{8, 8, 3, 1}, affine)
			for i := range 64 {
				index := [2]float64{float64(i%8) - 3.5, float64(i/8) - 3.5}
				if index[across]*signs[0] > 0 && index[1-across]*signs[1] > 0 {
					v.Data[64+i] = 1e-6
				}
			}
			v.Data[64+27] += float32(math.NaN())
			p := Thumbnail(v, 32)
			if p.Bounds() != image.Rect(0, 0, 32, 16) || p.GrayAt(30, 1).Y != 255 || p.GrayAt(1, 1).Y != 0 || p.GrayAt(30, 14).Y != 0 {
				t.Errorf("%s, variant %d: got %v", name, variant, p)
			}
		}
	}
}

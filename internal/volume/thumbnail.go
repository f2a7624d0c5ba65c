package volume

import (
	"image"
	"math"
	"slices"
)

// Thumbnail draws the middle slice of the first frame in its true proportions, with its longer
// side maxPixels long. As in the viewer, anterior or superior is at the top, and the patient's
// right (in a sagittal slice, the face) is on the right.
func Thumbnail(v *Volume, maxPixels int) *image.Gray {
	size := v.Shape[0] * v.Shape[1]
	if size == 0 || len(v.Data) == 0 || maxPixels < 1 {
		return image.NewGray(image.Rect(0, 0, 1, 1))
	}
	plane := v.Data[v.Shape[2]/2*size:][:size]
	across, down := v.ScreenAxes()
	scale := float64(maxPixels) / max(across.lengthMm(), down.lengthMm())
	columns, rows := across.taps(scale), down.taps(scale)
	low, high := Window(plane)

	picture := image.NewGray(image.Rect(0, 0, len(columns), len(rows)))
	for y, row := range rows {
		for x, column := range columns {
			var sum float64
			for _, r := range row {
				for _, c := range column {
					if value := float64(plane[r.offset+c.offset]); value > low {
						sum += r.weight * c.weight * min((value-low)/(high-low), 1)
					}
				}
			}
			picture.Pix[y*picture.Stride+x] = uint8(min(sum, 1)*255 + 0.5)
		}
	}
	return picture
}

type tap struct {
	offset int
	weight float64
}

// taps gives each pixel the voxels under a triangle, which interpolates when enlarging and
// averages when shrinking.
func (a ScreenAxis) taps(pixelsPerMm float64) [][]tap {
	pixels := make([][]tap, max(1, int(math.Round(a.lengthMm()*pixelsPerMm))))
	step := float64(a.Voxels) / float64(len(pixels))
	radius := max(step, 1)
	for p := range pixels {
		centre, total := (float64(p)+0.5)*step-0.5, 0.0
		for i := max(0, int(math.Ceil(centre-radius))); i < a.Voxels && float64(i) < centre+radius; i++ {
			weight := 1 - math.Abs(float64(i)-centre)/radius
			pixels[p] = append(pixels[p], tap{i * a.Stride, weight})
			total += weight
		}
		for i := range pixels[p] {
			pixels[p][i].weight /= total
		}
	}
	if a.Backwards {
		slices.Reverse(pixels)
	}
	return pixels
}

// Window returns the values for black and white, passing over outliers and what is not finite.
func Window(voxels []float32) (low, high float64) {
	step := len(voxels)>>18 | 1
	values := make([]float64, 0, len(voxels)/step+1)
	for i := 0; i < len(voxels); i += step {
		if f := float64(voxels[i]); !math.IsNaN(f) && !math.IsInf(f, 0) {
			values = append(values, f)
		}
	}
	if len(values) == 0 {
		return 0, 1
	}
	slices.Sort(values)
	last := len(values) - 1
	low, high = min(values[last/200], 0), values[last-last/200]
	if high <= low {
		high = values[last]
	}
	if high <= low {
		high = low + 1
	}
	return low, high
}

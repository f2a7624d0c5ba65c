package volume

import "math"

// ScreenAxis is the first or second voxel axis as it runs over a screen.
type ScreenAxis struct {
	// Stride is the distance in Data between neighbours along the axis.
	Axis, Voxels, Stride int
	SpacingMm            float64
	// Backwards is set where the screen starts at the last voxel.
	Backwards bool
}

func (a ScreenAxis) lengthMm() float64 { return a.SpacingMm * float64(a.Voxels) }

// ScreenAxes stands a slice upright in the nearest patient plane: across runs to the patient's
// right, or in a sagittal slice to the face, and down runs to the back or to the feet.
func (v *Volume) ScreenAxes() (across, down ScreenAxis) {
	var axes [2]ScreenAxis
	var direction [2][3]float64
	for i, stride := range [2]int{1, v.Shape[0]} {
		spacing := v.Affine.Spacing(i)
		if spacing > 0 && !math.IsInf(spacing, 0) {
			for row := range 3 {
				direction[i][row] = v.Affine[row][i] / spacing
			}
		} else {
			spacing, direction[i][i] = 1, 1
		}
		axes[i] = ScreenAxis{Axis: i, Voxels: v.Shape[i], Stride: stride, SpacingMm: spacing}
	}
	best := -1.0
	for _, view := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
		for i := range 2 {
			right, up := direction[i][view[0]], direction[1-i][view[1]]
			if fit := math.Abs(right) + math.Abs(up); fit > best {
				best, across, down = fit, axes[i], axes[1-i]
				across.Backwards, down.Backwards = right < 0, up > 0
			}
		}
	}
	return across, down
}

package nifti

import (
	"math"

	"forge-studio/internal/volume"
)

// qform is a geometry without shear: a rotation as the last three parts of a unit quaternion,
// voxel sizes, and -1 where the third axis is mirrored.
type qform struct {
	bcd, spacing, origin [3]float64
	handedness           float64
}

func (q qform) affine() volume.Affine {
	b, c, d := q.bcd[0], q.bcd[1], q.bcd[2]
	a, norm := 0.0, b*b+c*c+d*d
	if norm < 1 {
		a, norm = math.Sqrt(1-norm), 1
	}
	m := volume.Affine{
		{a*a + b*b - c*c - d*d, 2 * (b*c - a*d), 2 * (b*d + a*c), q.origin[0]},
		{2 * (b*c + a*d), a*a + c*c - b*b - d*d, 2 * (c*d - a*b), q.origin[1]},
		{2 * (b*d - a*c), 2 * (c*d + a*b), a*a + d*d - b*b - c*c, q.origin[2]},
	}
	for row := range m {
		for axis := range 3 {
			m[row][axis] *= q.spacing[axis] / norm
		}
		m[row][2] *= q.handedness
	}
	return m
}

// qformOf reports false where the axes are not at right angles, which only an sform can hold.
func qformOf(m volume.Affine) (qform, bool) {
	q := qform{origin: m.Column(3), handedness: math.Copysign(1, m.Determinant())}
	var r [3][3]float64
	square := true
	for axis := range 3 {
		q.spacing[axis] = m.Spacing(axis)
		square = square && math.Abs(m.Cosine(axis, (axis+1)%3)) < 1e-4
		for row := range 3 {
			r[row][axis] = m[row][axis] / q.spacing[axis]
		}
	}
	if !square {
		return q, false
	}
	for row := range r {
		r[row][2] *= q.handedness
	}
	// Each row is the quaternion times four of one of its parts. The row with the largest diagonal
	// is the stable one, also for a half turn (Shepperd, 1978).
	products := [4][4]float64{
		{1 + r[0][0] + r[1][1] + r[2][2], r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]},
		{r[2][1] - r[1][2], 1 + r[0][0] - r[1][1] - r[2][2], r[0][1] + r[1][0], r[0][2] + r[2][0]},
		{r[0][2] - r[2][0], r[0][1] + r[1][0], 1 - r[0][0] + r[1][1] - r[2][2], r[1][2] + r[2][1]},
		{r[1][0] - r[0][1], r[0][2] + r[2][0], r[1][2] + r[2][1], 1 - r[0][0] - r[1][1] + r[2][2]},
	}
	best := 0
	for i := range products {
		if products[i][i] > products[best][best] {
			best = i
		}
	}
	p := products[best]
	norm := math.Copysign(math.Sqrt(p[0]*p[0]+p[1]*p[1]+p[2]*p[2]+p[3]*p[3]), p[0])
	q.bcd = roundQuaternion(p[0]/norm, [3]float64{p[1] / norm, p[2] / norm, p[3] / norm})
	return q, true
}

// roundQuaternion rounds to float32. Readers take a from the other three parts, and near a half
// turn the nearest rounding can tilt the image by 0.03 degrees, so it tries rounding both ways.
func roundQuaternion(a float64, bcd [3]float64) (best [3]float64) {
	least := math.Inf(1)
	for choice := range 8 {
		var rounded [3]float64
		rest := 1.0
		for i, exact := range bcd {
			value := float32(exact)
			if miss := exact - float64(value); choice>>i&1 == 1 && miss != 0 {
				value = math.Nextafter32(value, float32(math.Copysign(2, miss)))
			}
			rounded[i] = float64(value)
			rest -= rounded[i] * rounded[i]
		}
		if miss := math.Abs(math.Sqrt(max(rest, 0)) - a); miss < least {
			least, best = miss, rounded
		}
	}
	return best
}

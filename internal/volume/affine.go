package volume

import "math"

// Column returns the step of one voxel along an axis, or for axis 3 the place of the first voxel.
func (a Affine) Column(axis int) [3]float64 { return [3]float64{a[0][axis], a[1][axis], a[2][axis]} }

// Spacing returns the distance in millimetres between neighbouring voxels along an axis.
func (a Affine) Spacing(axis int) float64 {
	return math.Sqrt(a[0][axis]*a[0][axis] + a[1][axis]*a[1][axis] + a[2][axis]*a[2][axis])
}

// Determinant is negative where the voxel axes are left-handed.
func (a Affine) Determinant() float64 {
	return a[0][0]*(a[1][1]*a[2][2]-a[1][2]*a[2][1]) -
		a[0][1]*(a[1][0]*a[2][2]-a[1][2]*a[2][0]) +
		a[0][2]*(a[1][0]*a[2][1]-a[1][1]*a[2][0])
}

// Cosine returns the cosine of the angle between two voxel axes.
func (a Affine) Cosine(i, j int) float64 {
	return (a[0][i]*a[0][j] + a[1][i]*a[1][j] + a[2][i]*a[2][j]) / (a.Spacing(i) * a.Spacing(j))
}

package kspace

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"forge-studio/internal/scan"
	"forge-studio/internal/volume"
)

func vector(v [3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }

// directions returns the unit read, phase and slice directions, if p has three independent ones.
func directions(p scan.Placement) (axes [3]r3.Vec, ok bool) {
	axes = [3]r3.Vec{r3.Unit(vector(p.Read)), r3.Unit(vector(p.Phase)), r3.Unit(vector(p.Slice))}
	if p.Slice == [3]float32{} {
		axes[2] = r3.Unit(r3.Cross(axes[0], axes[1]))
	}
	return axes, math.Abs(r3.Dot(r3.Cross(axes[0], axes[1]), axes[2])) > 0.5
}

// placeSlices sorts the slices along their normal, and sets the affine so that voxel N/2 of the
// first lies at its position.
func (l *Layout) placeSlices() {
	axes, ok := directions(l.imaging[0].Placement)
	if !ok {
		l.Warn("The scan gives no directions: readout, phase and slice were taken to run left, posterior and superior, so the image may be mirrored or turned.")
		axes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	}
	positions, firsts, parallel := map[uint16]r3.Vec{}, map[uint16]scan.Placement{}, true
	for _, a := range l.imaging {
		if first, seen := firsts[a.Slice]; seen {
			if a.Placement != first && l.liesElsewhere(a.Placement, first) {
				l.Warn("Lines of one slice differ in position or orientation, which one NIfTI file cannot say: its geometry is that of the first line.")
			}
			continue
		}
		firsts[a.Slice] = a.Placement
		position := vector(a.Placement.Position)
		if !(r3.Norm(position) < 1e6) {
			l.Warn("The scan gives no valid position: the isocentre was taken.")
			position = r3.Vec{}
		}
		positions[a.Slice] = position
		if own, ok := directions(a.Placement); ok && min(r3.Dot(own[0], axes[0]), r3.Dot(own[1], axes[1])) < 0.9999 {
			parallel = false
		}
	}
	l.Slices = slices.Sorted(maps.Keys(positions))
	steps := [3]float64{l.Axes[0].VoxelMM, l.Axes[1].VoxelMM, l.Axes[2].VoxelMM}
	if parallel {
		slices.SortStableFunc(l.Slices, func(a, b uint16) int {
			return cmp.Compare(r3.Dot(positions[a], axes[2]), r3.Dot(positions[b], axes[2]))
		})
		steps[2] = l.planeSpacing(positions, axes[2])
	} else {
		l.Warn("The slices differ in orientation, which one NIfTI file cannot say: its geometry is right for the first slice only.")
	}
	l.Affine = l.affineAt(positions[l.Slices[0]], axes, steps)
	stacked := parallel && positions[l.Slices[0]] == positions[l.Slices[len(l.Slices)-1]]
	for i, counter := range l.Slices {
		position := positions[counter]
		own, ok := directions(firsts[counter])
		if !ok {
			own = axes
		}
		if stacked {
			position = r3.Add(position, r3.Scale(float64(i*l.Axes[2].Size)*steps[2], axes[2]))
		}
		l.SliceAffines = append(l.SliceAffines, l.affineAt(position, own, steps))
	}
}

// affineAt puts voxel N/2 of one slice or slab at a position.
func (l *Layout) affineAt(origin r3.Vec, axes [3]r3.Vec, steps [3]float64) (affine volume.Affine) {
	setColumn := func(column int, lps r3.Vec) {
		affine[0][column], affine[1][column], affine[2][column] = -lps.X, -lps.Y, lps.Z
	}
	for axis, direction := range axes {
		step := r3.Scale(steps[axis], direction)
		setColumn(axis, step)
		origin = r3.Sub(origin, r3.Scale(float64(l.Axes[axis].Size/2), step))
	}
	setColumn(3, origin)
	return affine
}

// liesElsewhere lets the shots of a trajectory turn within their plane.
func (l *Layout) liesElsewhere(a, b scan.Placement) bool {
	apart := func(u, v [3]float32) float64 { return r3.Norm(r3.Sub(vector(u), vector(v))) }
	return apart(a.Position, b.Position) > 0.1 || apart(a.Slice, b.Slice) > 0.01 || l.Cartesian && apart(a.Read, b.Read) > 0.01
}

// planeSpacing is the distance between the planes of the output, in millimetres.
func (l *Layout) planeSpacing(positions map[uint16]r3.Vec, normal r3.Vec) float64 {
	const toleranceMM = 0.1
	spacing, planes, count := l.Axes[2].VoxelMM, l.Axes[2].Size, len(l.Slices)
	first := positions[l.Slices[0]]
	depth := r3.Dot(r3.Sub(positions[l.Slices[count-1]], first), normal)
	if count > 1 && depth < 1e-3 {
		l.Warn("All slices have the same position: they were stacked in the order of their counters, without gaps.")
		return spacing
	}
	if count > 1 && planes == 1 {
		spacing = depth / float64(count-1)
	}
	for i, counter := range l.Slices {
		if expected := r3.Add(first, r3.Scale(float64(i*planes)*spacing, normal)); r3.Norm(r3.Sub(positions[counter], expected)) > toleranceMM {
			l.Warn("The slices are not evenly stacked, which a NIfTI file cannot say: some lie away from where it puts them.")
		}
	}
	return spacing
}

// Field returns the edges of the grid of Shape in its first three columns, and the centre of the
// first image in the last, in RAS millimetres. The depth of a single plane is left at zero.
func (l *Layout) Field() (field volume.Affine) {
	for row := range field {
		field[row][3] = l.Affine[row][3]
		for axis, n := range l.Shape() {
			if field[row][3] += l.Affine[row][axis] * float64(l.Axes[axis].Size/2); n > 1 {
				field[row][axis] = l.Affine[row][axis] * float64(n)
			}
		}
	}
	return field
}

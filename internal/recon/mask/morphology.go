package mask

import "math"

// grid is the shape of a set of voxels, and their spacing in millimetres.
type grid struct {
	shape   [3]int
	spacing [3]float64
}

func (g grid) stride(axis int) int { return [3]int{1, g.shape[0], g.shape[0] * g.shape[1]}[axis] }

func not(set []bool) []bool {
	other := make([]bool, len(set))
	for i, in := range set {
		other[i] = !in
	}
	return other
}

// dilate adds all voxels within radius of the set. Squared distances are built up axis by axis.
func (g grid) dilate(set []bool, radius float64) []bool {
	squares, next := make([]float32, len(set)), make([]float32, len(set))
	for i, in := range set {
		if !in {
			squares[i] = float32(math.Inf(1))
		}
	}
	for axis, n := range g.shape {
		stride, reach := g.stride(axis), int(min(radius/g.spacing[axis], float64(n-1)))
		copy(next, squares)
		for step := 1; step <= reach; step++ {
			cost, shift := float32(math.Pow(float64(step)*g.spacing[axis], 2)), step*stride
			for line := 0; line < len(set); line += n * stride {
				for i := line; i < line+n*stride-shift; i++ {
					next[i], next[i+shift] = min(next[i], squares[i+shift]+cost), min(next[i+shift], squares[i]+cost)
				}
			}
		}
		squares, next = next, squares
	}
	near := make([]bool, len(set))
	for i, square := range squares {
		near[i] = square <= float32(radius*radius)
	}
	return near
}

func (g grid) erode(set []bool, radius float64) []bool { return not(g.dilate(not(set), radius)) }

func (g grid) close(set []bool, radius float64) []bool { return g.erode(g.dilate(set, radius), radius) }

// flood takes the voxels that are joined to seed, along the first axes axes, out of set, and lists them.
func (g grid) flood(set []bool, seed, axes int) []int {
	if !set[seed] {
		return nil
	}
	set[seed] = false
	found := []int{seed}
	for next := 0; next < len(found); next++ {
		for axis := range axes {
			i, stride := found[next], g.stride(axis)
			at := i / stride % g.shape[axis]
			for _, step := range [2]int{-1, 1} {
				if other := i + step*stride; at+step >= 0 && at+step < g.shape[axis] && set[other] {
					set[other], found = false, append(found, other)
				}
			}
		}
	}
	return found
}

// largest returns the biggest connected part.
func (g grid) largest(set []bool) []bool {
	rest := append([]bool(nil), set...)
	var best []int
	for seed := range rest {
		if part := g.flood(rest, seed, 3); len(part) > len(best) {
			best = part
		}
	}
	for _, i := range best {
		rest[i] = true
	}
	return rest
}

// fillHoles adds what cannot be reached from the edge of its own plane.
func (g grid) fillHoles(set []bool) []bool {
	holes := not(set)
	for i := range holes {
		if x, y := i%g.shape[0], i/g.shape[0]%g.shape[1]; x == 0 || y == 0 || x == g.shape[0]-1 || y == g.shape[1]-1 {
			g.flood(holes, i, 2)
		}
	}
	for i, in := range set {
		holes[i] = holes[i] || in
	}
	return holes
}

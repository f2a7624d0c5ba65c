package fft

// Shape is the size of an array whose first index, x, runs fastest.
type Shape [3]int

// Len is the number of elements.
func (s Shape) Len() int { return s[0] * s[1] * s[2] }

// Index returns the coordinates of element i.
func (s Shape) Index(i int) [3]int { return [3]int{i % s[0], i / s[0] % s[1], i / (s[0] * s[1])} }

// Axes chooses among x, y and z.
type Axes [3]bool

// Grid transforms arrays of one shape in place. Each goroutine needs its own.
type Grid struct {
	shape Shape
	plans [3]*Plan
}

// NewGrid prepares transforms along the chosen axes.
func NewGrid(shape Shape, axes Axes) *Grid {
	g := &Grid{shape: shape}
	for axis, n := range shape {
		if axes[axis] && n > 1 {
			g.plans[axis] = NewPlan(n)
		}
	}
	return g
}

// Points is the product of the transformed lengths: the gain of going forward and back.
func (g *Grid) Points() int {
	points := 1
	for axis, plan := range g.plans {
		if plan != nil {
			points *= g.shape[axis]
		}
	}
	return points
}

// Transform replaces data with its DFT.
func (g *Grid) Transform(data []complex64, dir Direction) {
	nx, plane := g.shape[0], g.shape[0]*g.shape[1]
	for z := range g.shape[2] {
		if g.plans[0] != nil {
			g.plans[0].Rows(data[z*plane:], nx, g.shape[1], dir)
		}
		if g.plans[1] != nil {
			g.plans[1].Columns(data[z*plane:], nx, nx, dir)
		}
	}
	if g.plans[2] != nil {
		g.plans[2].Columns(data, plane, plane, dir)
	}
}

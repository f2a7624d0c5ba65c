package kspace

import "forge-studio/internal/recon/fft"

// Lattice is a regular choice of lines: every StepY-th of every StepZ-th partition, moved along by
// Shift from each such partition to the next, as in CAIPIRINHA.
type Lattice struct {
	Origin              Position
	StepY, StepZ, Shift int
}

// Class tells apart the StepY·StepZ ways in which a position can lie on the lattice. 0 is on it.
func (t Lattice) Class(at Position) int {
	dz := at.Z - t.Origin.Z
	z := fft.Wrap(dz, t.StepZ)
	return z*t.StepY + fft.Wrap(at.Y-t.Origin.Y-t.Shift*((dz-z)/t.StepZ), t.StepY)
}

// Acceleration is 1 for a fully sampled scan.
func (t Lattice) Acceleration() int { return t.StepY * t.StepZ }

// Outline lists the positions that the lines span, acquired or not. It follows the edge of
// elliptical sampling. positions must be in the order of Lines.
func Outline(positions []Position) (outline []Position) {
	if len(positions) == 0 {
		return nil
	}
	_, depth := bounds(positions)
	var row Band
	for z, next := depth.Low, 0; z <= depth.High; z++ {
		if positions[next].Z == z {
			row.Low = positions[next].Y
			for ; next < len(positions) && positions[next].Z == z; next++ {
				row.High = positions[next].Y
			}
		}
		for y := row.Low; y <= row.High; y++ {
			outline = append(outline, Position{y, z})
		}
	}
	return outline
}

// FindLattice returns the densest lattice that the lines fill, bar a few. Random sampling has none.
func FindLattice(positions []Position) (lattice Lattice, ok bool) {
	const mostAcceleration, fewestPoints = 16, 8
	if len(positions) == 0 {
		return Lattice{}, false
	}
	acquired := newLineSet(positions)
	if acquired.y.Len()*acquired.z.Len() > 4*mostAcceleration*len(positions) {
		return Lattice{}, false
	}
	outline := Outline(positions)
	fills := func(t Lattice) bool {
		on, missing, allowed := 0, 0, len(outline)/t.Acceleration()/32
		for _, at := range outline {
			if t.Class(at) == 0 {
				if on++; !acquired.has(at) {
					if missing++; missing > allowed {
						return false
					}
				}
			}
		}
		// A few lines of a random choice fill some sparse lattice by chance.
		return t.Acceleration() == 1 || on >= fewestPoints && 3*on >= len(positions)
	}
	for acceleration := 1; acceleration <= mostAcceleration; acceleration++ {
		for stepZ := 1; stepZ <= min(acceleration, acquired.z.Len()); stepZ++ {
			for shift := 0; acceleration%stepZ == 0 && shift < acceleration/stepZ; shift++ {
				if t := (Lattice{positions[0], acceleration / stepZ, stepZ, shift}); fills(t) {
					return t, true
				}
			}
		}
	}
	return Lattice{}, false
}

// lineSet answers quickly whether a line was acquired.
type lineSet struct {
	y, z  Band
	cells map[Position]bool
}

func newLineSet(positions []Position) lineSet {
	s := lineSet{cells: make(map[Position]bool, len(positions))}
	s.y, s.z = bounds(positions)
	for _, at := range positions {
		s.cells[at] = true
	}
	return s
}

func (s lineSet) has(at Position) bool { return s.cells[at] }

func (s lineSet) covers(y, z Band) bool {
	for at := (Position{Z: z.Low}); at.Z <= z.High; at.Z++ {
		for at.Y = y.Low; at.Y <= y.High; at.Y++ {
			if !s.has(at) {
				return false
			}
		}
	}
	return true
}

// fullBlock grows a rectangle of acquired lines from the centre, to at most limit on a side.
func fullBlock(positions []Position, limit int) (y, z Band, ok bool) {
	if len(positions) == 0 {
		return y, z, false
	}
	s := newLineSet(positions)
	if !s.has(Position{}) {
		return y, z, false
	}
	for before := [2]Band{{1, 0}}; before != [2]Band{y, z}; {
		before = [2]Band{y, z}
		if y.Len() < limit && s.covers(Band{y.Low - 1, y.Low - 1}, z) {
			y.Low--
		}
		if z.Len() < limit && s.covers(y, Band{z.Low - 1, z.Low - 1}) {
			z.Low--
		}
		if y.Len() < limit && s.covers(Band{y.High + 1, y.High + 1}, z) {
			y.High++
		}
		if z.Len() < limit && s.covers(y, Band{z.High + 1, z.High + 1}) {
			z.High++
		}
	}
	return y, z, true
}

package kspace

import (
	"cmp"
	"slices"

	"forge-studio/internal/scan"
)

// Position is a line's place in k-space, counted from the centre.
type Position struct{ Y, Z int }

// Lines are the distinct Cartesian lines of an image, in order of Z and then Y.
type Lines struct {
	Positions []Position

	records    []records // for each position; they are averaged
	navigators records
}

// Band is the range of k that was acquired along one axis, both ends included.
type Band struct{ Low, High int }

// Lines returns the lines of one image.
func (l *Layout) Lines(image Image) Lines {
	lines := l.collect(l.images[image], l.centre, l.navigatorsOf(image))
	for _, list := range lines.records {
		if slices.ContainsFunc(list[1:], func(a *scan.Acquisition) bool { return a.Counters == list[0].Counters }) {
			l.Warn("Several lines have the same counters, and were averaged.")
			break
		}
	}
	return lines
}

func (l *Layout) collect(list records, centre [3]int, navigators records) Lines {
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b *scan.Acquisition) int {
		return cmp.Or(cmp.Compare(a.Partition, b.Partition), cmp.Compare(a.Line, b.Line))
	})
	onGrid := func(k, axis int) bool { return k >= -(l.Axes[axis].Grid/2) && k < (l.Axes[axis].Grid+1)/2 }
	lines := Lines{navigators: navigators}
	for first, end := 0, 0; first < len(list); first = end {
		a := list[first]
		for end < len(list) && list[end].Line == a.Line && list[end].Partition == a.Partition {
			end++
		}
		if at := (Position{int(a.Line) - centre[1], int(a.Partition) - centre[2]}); onGrid(at.Y, 1) && onGrid(at.Z, 2) {
			lines.Positions, lines.records = append(lines.Positions, at), append(lines.records, list[first:end])
		}
	}
	return lines
}

// navigatorsOf returns the phase-correction lines of an image, or else the latest of its slice.
func (l *Layout) navigatorsOf(image Image) records {
	for ; len(l.navigators) > 0 && image.Frame >= -1; image.Frame-- {
		if list := l.navigators[image]; list != nil {
			return list
		}
	}
	return nil
}

// Only returns the lines that keep accepts.
func (s Lines) Only(keep func(Position) bool) Lines {
	kept := Lines{navigators: s.navigators}
	for i, at := range s.Positions {
		if keep(at) {
			kept.Positions, kept.records = append(kept.Positions, at), append(kept.records, s.records[i])
		}
	}
	return kept
}

// Bands returns what the lines cover along each axis of Layout.Shape.
func (l *Layout) Bands(s Lines) (bands [3]Band) {
	if len(s.Positions) == 0 {
		return bands
	}
	first, end, centre := l.readout(s.records[0][0])
	x := l.Axes[0]
	bands[0] = Band{max(-(x.Size / 2), (first-centre)*x.Size/x.Grid), min((x.Size-1)/2, (end-1-centre)*x.Size/x.Grid)}
	bands[1], bands[2] = bounds(s.Positions)
	return bands
}

func bounds(positions []Position) (y, z Band) {
	y, z = Band{positions[0].Y, positions[0].Y}, Band{positions[0].Z, positions[0].Z}
	for _, at := range positions {
		y, z = Band{min(y.Low, at.Y), max(y.High, at.Y)}, Band{min(z.Low, at.Z), max(z.High, at.Z)}
	}
	return y, z
}

// Len is the number of points in the band.
func (b Band) Len() int { return b.High - b.Low + 1 }

// Has reports whether k lies in the band.
func (b Band) Has(k int) bool { return k >= b.Low && k <= b.High }

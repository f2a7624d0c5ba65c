package kspace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/scan"
)

// Units are those of a stored trajectory.
type Units string

// Any other value takes a trajectory within ±0.5 as normalised, and a wider one as cycles.
const (
	Normalised Units = "normalised" // ±0.5 is the edge of the encoded matrix
	Cycles     Units = "cycles"     // per field of view
	Radians    Units = "radians"    // ±π is the edge
	PerMetre   Units = "per_metre"  // cycles per metre
)

// Shot is one record among Samples.
type Shot struct {
	scan.Counters
	First, End int
}

// Samples are the data of one image, with the place of each in k-space.
type Samples struct {
	// Points are in cycles per field of view of Layout.Shape.
	Points [][3]float32
	// Seconds count from the start of the readout, unless the trajectory has a column for them.
	Seconds []float32
	Shots   []Shot
	// Data has a row for each coil.
	Data *linalg.Matrix
}

func (l *Layout) trajectory(a *scan.Acquisition) ([]float32, error) {
	values := make([]float32, a.Samples*a.TrajectoryDims)
	if err := l.Scan.ReadTrajectory(a, values); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(values, func(v float32) bool { return !(v > -1e9 && v < 1e9) }) {
		return nil, errors.New("the trajectory holds values that are NaN or out of all range")
	}
	return values[a.DiscardPre*a.TrajectoryDims : (a.Samples-a.DiscardPost)*a.TrajectoryDims], nil
}

// placedByCounters reports whether the scan is Cartesian, and its counters and flags say all that
// a trajectory, if it has one, does.
func (l *Layout) placedByCounters() (bool, error) {
	name := l.Scan.Header.Trajectory
	if slices.ContainsFunc(l.imaging, func(a *scan.Acquisition) bool { return a.TrajectoryDims < 2 }) {
		if slices.Contains([]string{"", "cartesian", "epi", "other"}, name) || l.Scan.Header.Unreliable {
			return true, nil
		}
		return false, fmt.Errorf("this is a %s scan, but the file holds no trajectory; convert it to ISMRMRD with one", name)
	}
	for _, array := range []string{"SENSEMap", "FieldMap", "PhaseMaps"} {
		if stored, err := l.Scan.Array(array); stored != nil || err != nil || l.options.ByTrajectory {
			return false, err
		}
	}
	type row struct {
		counters scan.Counters
		k        []float32
	}
	var rows []row
	for _, a := range l.probes(16) {
		k, err := l.trajectory(a)
		if err != nil {
			return false, err
		}
		if !slices.ContainsFunc(k, func(v float32) bool { return v != 0 }) {
			continue // space was reserved, and never filled
		}
		if !straight(k, a.TrajectoryDims, a.Reversed) {
			return false, nil
		}
		deep := a.TrajectoryDims > 2 && l.Scan.Header.Encoded.Matrix[2] > 1
		for _, other := range rows {
			if cmp.Compare(other.counters.Line, a.Line) != cmp.Compare(other.k[1], k[1]) ||
				deep && len(other.k) > 2 && cmp.Compare(other.counters.Partition, a.Partition) != cmp.Compare(other.k[2], k[2]) {
				return false, nil
			}
		}
		rows = append(rows, row{a.Counters, k})
	}
	return true, nil
}

// probes returns about count imaging records, in neighbouring pairs that are spread over the scan.
func (l *Layout) probes(count int) (list records) {
	if len(l.imaging) <= count {
		return l.imaging
	}
	for pair := range count / 2 {
		first := pair * (len(l.imaging) - 1) / (count / 2)
		list = append(list, l.imaging[first:first+2]...)
	}
	return list
}

// straight reports whether a readout runs along x at an even pace, in the given direction.
func straight(k []float32, dims int, reversed bool) bool {
	count := len(k) / dims
	step := float64(k[(count-1)*dims]-k[0]) / float64(max(1, count-1))
	for i := range count {
		if math.Abs(float64(k[i*dims]-k[0])-step*float64(i))+math.Abs(float64(k[i*dims+1]-k[1])) > 0.05*math.Abs(step) {
			return false
		}
	}
	return step != 0 && (step < 0) == reversed
}

// isPlanar reports whether the trajectory has no kz. The partition counter then gives it, as in a
// stack of stars.
func (l *Layout) isPlanar() (bool, error) {
	for _, a := range l.probes(16) {
		k, err := l.trajectory(a)
		if err != nil {
			return false, err
		}
		for i := 2; a.TrajectoryDims > 2 && i < len(k); i += a.TrajectoryDims {
			if k[i] != 0 {
				return false, nil
			}
		}
	}
	return true, nil
}

// findUnits sets toCycles from the reach of some records, spread over the scan.
func (l *Layout) findUnits(encoded, recon [3]extent) error {
	var reach float64
	for _, a := range l.probes(64) {
		k, err := l.trajectory(a)
		if err != nil {
			return err
		}
		for point := range slices.Chunk(k, a.TrajectoryDims) {
			reach = max(reach, math.Abs(float64(point[0])), math.Abs(float64(point[1])))
		}
	}
	units := l.options.Units
	if !slices.Contains([]Units{Normalised, Cycles, Radians, PerMetre}, units) {
		units = Cycles
		if reach <= 0.55 {
			units = Normalised
		}
	}
	// Cycles count over the encoded field of view, unless they stop at the edge of a cropped image.
	cropped := reach < 0.55*float64(recon[0].matrix)
	for axis, a := range l.Axes {
		scale := 1.0
		switch {
		case units == Normalised:
			scale = float64(encoded[axis].matrix)
		case units == Radians:
			scale = float64(encoded[axis].matrix) / (2 * math.Pi)
		case units == PerMetre:
			scale = float64(a.Grid) * a.VoxelMM / 1000
		case cropped:
			scale = float64(a.Grid) / float64(a.Size)
		}
		l.toCycles[axis] = float32(scale)
	}
	edge := float64(max(l.Axes[0].Grid, l.Axes[1].Grid)) / 2
	if share := reach * float64(max(l.toCycles[0], l.toCycles[1])) / edge; share < 0.25 || share > 1.5 {
		l.Warn("Read as %s, the trajectory reaches %.3g times the edge of the matrix: check the parameter trajectory_units.", units, share)
	}
	return nil
}

// Samples reads an image that has a trajectory, and multiplies its channels by mix.
func (r *Reader) Samples(image Image, mix *linalg.Matrix) (*Samples, error) {
	return r.samples(r.layout.images[image], mix)
}

func (r *Reader) samples(list records, mix *linalg.Matrix) (*Samples, error) {
	l, s, count := r.layout, &Samples{}, 0
	for _, a := range list {
		s.Shots = append(s.Shots, Shot{a.Counters, count, count + usable(a)})
		count += usable(a)
	}
	s.Points, s.Seconds, s.Data = make([][3]float32, count), make([]float32, count), linalg.New(mix.Rows, count)
	buffers := make([][]complex64, r.team.Size())
	return s, r.team.Try(len(list), func(worker, i int) (err error) {
		a, shot := list[i], s.Shots[i]
		if buffers[worker], err = l.read(a, buffers[worker]); err != nil {
			return err
		}
		l.condition(buffers[worker], buffers[worker], 1)
		for coil := range mix.Rows {
			kernel.CombineRows(s.Data.Row(coil)[shot.First:shot.End], mix.Row(coil), buffers[worker][a.DiscardPre:], a.Samples)
		}
		return l.locate(a, s.Points[shot.First:shot.End], s.Seconds[shot.First:shot.End])
	})
}

func (l *Layout) locate(a *scan.Acquisition, points [][3]float32, seconds []float32) error {
	dims := a.TrajectoryDims
	if dims < 2 {
		return errors.New("some lines of the scan have a trajectory and others have none")
	}
	k, err := l.trajectory(a)
	if err != nil {
		return err
	}
	for i := range points {
		point := k[i*dims:][:dims]
		points[i] = [3]float32{point[0] * l.toCycles[0], point[1] * l.toCycles[1], 0}
		if l.Axes[2].Grid > 1 { // otherwise a third column is zero, or holds density weights
			if dims == 2 || l.planar {
				points[i][2] = float32(int(a.Partition) - l.centre[2])
			} else {
				points[i][2] = point[2] * l.toCycles[2]
			}
		}
		if dims >= 4 {
			seconds[i] = point[3]
		} else if a.DwellUs > 0 && a.DwellUs < 1e6 {
			seconds[i] = float32(i) * a.DwellUs * 1e-6
		}
	}
	return nil
}

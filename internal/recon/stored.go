package recon

import (
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/scan"
)

// The arrays that a file prepared for FORGE has beside its records. Each is a run of images whose
// voxels go y fastest, then x, then z.
const (
	senseMap  = "SENSEMap"  // coil, slice
	fieldMap  = "FieldMap"  // slice; radians per second
	phaseMaps = "PhaseMaps" // shot, partition, slice, average, phase, echo, repetition; radians
)

// stored reads those arrays. One that the file lacks is nil.
type stored struct {
	layout              *kspace.Layout
	sense, field, phase scan.Array
	// counts is how many values each counter of PhaseMaps takes.
	counts [7]int64
}

func phaseIndex(c scan.Counters) [7]uint16 {
	return [7]uint16{c.Line, c.Partition, c.Slice, c.Average, c.Phase, c.Echo, c.Repetition}
}

func openStored(l *kspace.Layout, wantField, wantPhase bool) (s *stored, err error) {
	s = &stored{layout: l}
	shots := 1.0
	for i, last := range phaseIndex(l.LastCounters()) {
		s.counts[i] = int64(last) + 1
		shots *= float64(s.counts[i])
	}
	slices := float64(s.counts[2])
	if s.sense, err = s.open(senseMap, true, float64(l.Channels)*slices); err != nil {
		return nil, err
	}
	if s.field, err = s.open(fieldMap, wantField, slices); err != nil {
		return nil, err
	}
	s.phase, err = s.open(phaseMaps, wantPhase, shots)
	return s, err
}

func (s *stored) open(name string, wanted bool, images float64) (scan.Array, error) {
	array, err := s.layout.Scan.Array(name)
	if array == nil || err != nil || !wanted {
		return nil, err
	}
	// A file that was cut short may have maps for slices that it lacks.
	shape := s.layout.Shape()
	if have := float64(array.Len()) / float64(shape.Len()); have != images && (name == phaseMaps || have < images || math.Mod(have, images/float64(s.counts[2])) != 0) {
		return nil, fmt.Errorf("the file's %s has %d values, and this scan needs %g images of %d x %d x %d",
			name, array.Len(), images, shape[0], shape[1], shape[2])
	}
	return array, nil
}

// read sets dst to one image of an array, x fastest.
func (s *stored) read(dst []complex64, array scan.Array, image int64) error {
	shape := s.layout.Shape()
	values := make([]complex64, len(dst))
	if err := array.Read(image*int64(len(dst)), values); err != nil {
		return err
	}
	for i, value := range values {
		if !(kernel.Square(value) <= math.MaxFloat32) {
			values[i] = 0
			s.layout.Warn("Some values in the file's maps are NaN or infinite, and were taken as zero.")
		}
	}
	for at := 0; at < len(dst); at += shape[0] * shape[1] {
		kernel.Transpose(dst[at:], shape[0], values[at:], shape[1], shape[0], shape[1])
	}
	return nil
}

// maps returns a slice's SENSEMap for the coils that mix makes, divided by scale so that its
// largest root-sum-of-squares is 1.
func (s *stored) maps(slice int, mix *linalg.Matrix) (maps *linop.Slabs, scale float32, err error) {
	l := s.layout
	images := linalg.New(l.Channels, l.Shape().Len())
	for c := range l.Channels {
		if err := s.read(images.Row(c), s.sense, int64(l.Slices[slice])*int64(l.Channels)+int64(c)); err != nil {
			return nil, 0, err
		}
	}
	images = linalg.Mul(mix, images)
	squares := make([]float32, images.Cols)
	for c := range images.Rows {
		kernel.AddSquares(squares, images.Row(c))
	}
	if scale = float32(math.Sqrt(float64(slices.Max(squares)))); scale == 0 {
		l.Warn("The file's SENSEMap is all zeros for some slices.")
		scale = 1
	}
	kernel.Scale(images.Data, 1/scale, images.Data)
	maps = linop.NewSlabs(l.Shape(), images.Rows)
	for c := range images.Rows {
		maps.Set(c, images.Row(c))
	}
	return maps, scale, nil
}

// frequencies returns a slice's FieldMap, or nil where there is none or it is all zeros.
func (s *stored) frequencies(slice int) ([]float32, error) {
	if s.field == nil {
		return nil, nil
	}
	values := make([]complex64, s.layout.Shape().Len())
	if err := s.read(values, s.field, int64(s.layout.Slices[slice])); err != nil || kernel.Energy(values) == 0 {
		return nil, err
	}
	field := make([]float32, len(values))
	for i, value := range values {
		field[i] = real(value)
	}
	return field, nil
}

// shots gives each record its phase map, or returns nil where there are none.
func (s *stored) shots(records []kspace.Shot) (shots []linop.Shot, err error) {
	if s.phase == nil {
		return nil, nil
	}
	previous := int64(-1)
	for _, record := range records {
		var image int64
		counters := phaseIndex(record.Counters)
		for i, counter := range slices.Backward(counters[:]) {
			image = image*s.counts[i] + int64(counter)
		}
		if image == previous { // a long readout is stored in segments
			shots[len(shots)-1].End = record.End
			continue
		}
		phase := make([]complex64, s.layout.Shape().Len())
		if err := s.read(phase, s.phase, image); err != nil {
			return nil, err
		}
		for i, radians := range phase {
			phase[i] = kernel.Phasor(float64(real(radians)))
		}
		shots, previous = append(shots, linop.Shot{First: record.First, End: record.End, Phase: phase}), image
	}
	return shots, nil
}

package kspace

import (
	"errors"
	"slices"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
)

// Block is a fully sampled piece from the centre of k-space, with a row of Data for each coil.
type Block struct {
	Shape fft.Shape
	Data  *linalg.Matrix
}

// ErrNoCalibration says that no part of a scan shows the coils.
var ErrNoCalibration = errors.New("the scan has no calibration data, that is, no fully sampled centre of k-space of its own, " +
	"in a separate set of lines or over its repetitions; give a calibration scan, or use cartesian-fft to see it with aliasing")

// Fewer calibration lines than fewestLines are of no use, and more than ampleLines need no better source.
const fewestLines, ampleLines = 6, 16

// firstImage is the earliest image of a slice.
func (l *Layout) firstImage(slice int) Image {
	image := Image{slice, 0}
	for image.Frame < len(l.Frames) && l.images[image] == nil {
		image.Frame++
	}
	return image
}

// reference returns the separate calibration records of a slice, if it has any.
func (l *Layout) reference(slice int) (records, Image) {
	for frame := range len(l.Frames) + 1 {
		if image := (Image{slice, (frame+1)%(len(l.Frames)+1) - 1}); l.references[image] != nil {
			return l.references[image], image
		}
	}
	return nil, Image{}
}

// overTime returns the records of up to limit frames of a slice that have the contrast of its first.
func (l *Layout) overTime(slice, limit int) (list records) {
	first := l.Frames[l.firstImage(slice).Frame]
	for i, frame := range l.Frames {
		if own := l.images[Image{slice, i}]; own != nil && frame.Echo == first.Echo && frame.Set == first.Set && limit > 0 {
			list, limit = append(list, own...), limit-1
		}
	}
	return list
}

// calibrationLines returns the best full block, of at most size lines a side: from a separate
// scan, from the slice's first image, or from time-interleaved frames.
func (l *Layout) calibrationLines(slice, size int) (best Lines, y, z Band, err error) {
	first := l.firstImage(slice)
	var sources []func() Lines
	if list, image := l.reference(slice); list != nil {
		sources = append(sources, func() Lines {
			var centre [3]int // such lines may have numbers of their own
			for axis := 1; axis < 3; axis++ {
				low, high := span(list, axis)
				centre[axis] = (low + high + 1) / 2
			}
			return l.collect(list, centre, l.navigatorsOf(image))
		})
	}
	const mostFrames = 32
	sources = append(sources, func() Lines { return l.Lines(first) },
		func() Lines { return l.collect(l.overTime(slice, mostFrames), l.centre, l.navigatorsOf(first)) })
	width := func(y, z Band) int {
		if z.Len() >= min(l.Axes[2].Grid-1, fewestLines) {
			return y.Len()
		}
		return min(y.Len(), z.Len())
	}
	for _, source := range sources {
		lines := source()
		if ownY, ownZ, ok := fullBlock(lines.Positions, size); ok && width(ownY, ownZ) > width(y, z) {
			best, y, z = lines, ownY, ownZ
		}
		if width(y, z) >= min(size, ampleLines) {
			break
		}
	}
	if width(y, z) < fewestLines {
		return best, y, z, ErrNoCalibration
	}
	return best.Only(func(at Position) bool { return y.Has(at.Y) && z.Has(at.Z) }), y, z, nil
}

// Block reads the calibration data of a Cartesian slice, with at most size lines a side and
// readout points along them.
func (r *Reader) Block(slice, size, readout int, mix *linalg.Matrix) (*Block, error) {
	lines, y, z, err := r.layout.calibrationLines(slice, size)
	if err != nil {
		return nil, err
	}
	h, err := r.Hybrid(lines, mix)
	if err != nil {
		return nil, err
	}
	x := r.layout.Bands(lines)[0]
	x = Band{max(x.Low, -(readout / 2)), min(x.High, (readout-1)/2)}
	block := &Block{Shape: fft.Shape{x.Len(), y.Len(), z.Len()}}
	block.Data = linalg.New(h.Coils, block.Shape.Len())
	r.team.Run(h.Coils, func(_, coil int) {
		spectra := h.Spectra(fft.NewPlan(h.Width), coil)
		for line := range h.Positions {
			for i := range x.Len() {
				block.Data.Row(coil)[line*x.Len()+i] = spectra.Row(line)[fft.Wrap(x.Low+i, h.Width)]
			}
		}
	})
	return block, r.team.Err()
}

// Spectra returns one coil's lines back in k-space, one in each row, with k = 0 at index 0.
func (h *Hybrid) Spectra(plan *fft.Plan, coil int) *linalg.Matrix {
	spectra := linalg.New(len(h.Positions), h.Width)
	line := make([]complex64, Slabs(h.Width)*lanes)
	for i := range spectra.Rows {
		h.Line(line, coil, i)
		row := spectra.Row(i)
		copy(row[copy(row, line[h.Width/2:h.Width]):], line)
	}
	plan.Rows(spectra.Data, h.Width, spectra.Rows, fft.Forward)
	kernel.Scale(spectra.Data, 1/float32(h.Width), spectra.Data)
	return spectra
}

// Centre reads the samples of a non-Cartesian slice that lie within reach of the centre of k-space
// along every axis. Frames are added until there are enough to fill that region.
func (r *Reader) Centre(slice int, reach float32, mix *linalg.Matrix) (*Samples, error) {
	list, _ := r.layout.reference(slice)
	if list == nil {
		wanted := int(4 * reach) // spokes, with some to spare
		list = r.layout.overTime(slice, 1+(wanted-1)/len(r.layout.images[r.layout.firstImage(slice)]))
	}
	centre := &Samples{}
	var values []complex64 // sample, coil
	const recordsAtOnce = 16
	for part := range slices.Chunk(list, recordsAtOnce) {
		s, err := r.samples(part, mix)
		if err != nil {
			return nil, err
		}
		for i, k := range s.Points {
			if max(k[0], -k[0], k[1], -k[1], k[2], -k[2]) < reach {
				centre.Points = append(centre.Points, k)
				for coil := range s.Data.Rows {
					values = append(values, s.Data.Row(coil)[i])
				}
			}
		}
	}
	if len(centre.Points) == 0 {
		return nil, ErrNoCalibration
	}
	centre.Data = (&linalg.Matrix{Rows: len(centre.Points), Cols: len(values) / len(centre.Points), Data: values}).Transposed()
	return centre, nil
}

// CentralData returns samples from near the centre of a slice's k-space, with a row for each coil.
// They show how the coils are correlated, and need not be fully sampled.
func (r *Reader) CentralData(slice int, mix *linalg.Matrix) (*linalg.Matrix, error) {
	const reach = 12
	if !r.layout.Cartesian {
		centre, err := r.Centre(slice, reach, mix)
		if err != nil {
			return nil, err
		}
		return centre.Data, nil
	}
	central := Band{-reach, reach - 1}
	lines := r.layout.Lines(r.layout.firstImage(slice))
	h, err := r.Hybrid(lines.Only(func(at Position) bool { return central.Has(at.Y) && central.Has(2*at.Z) }), mix)
	if err != nil {
		return nil, err
	}
	size := len(h.Positions) * lanes
	data := linalg.New(h.Coils, Slabs(h.Width)*size)
	for coil := range h.Coils {
		kernel.CopyRows(data.Row(coil), size, h.Data[coil*size:], h.Coils*size, Slabs(h.Width), size)
	}
	return data, nil
}

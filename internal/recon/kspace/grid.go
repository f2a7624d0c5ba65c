package kspace

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"forge-studio/internal/scan"
)

// Axis is one direction of the image.
type Axis struct {
	// Grid is the length of the FFT, which covers the encoded field of view at the image's voxel
	// size. The image is the middle Size points of it.
	Grid, Size int
	VoxelMM    float64
}

// extent is one axis of a scan.Space.
type extent struct {
	matrix int
	fov    float64
}

// counter is the line for axis 1, and the partition for axis 2.
func counter(a *scan.Acquisition, axis int) int { return int([3]uint16{0, a.Line, a.Partition}[axis]) }

// span returns the least and the greatest counter.
func span(list records, axis int) (low, high int) {
	low = math.MaxInt
	for _, a := range list {
		low, high = min(low, counter(a, axis)), max(high, counter(a, axis))
	}
	return low, high
}

// numberLines gives lines their counters where a sequence set none.
func (l *Layout) numberLines() error {
	if low, high := span(l.imaging, 1); high > low {
		return nil
	}
	counts, most := map[scan.Counters]int{}, 0
	for _, a := range l.imaging {
		counts[a.Counters]++
		most = max(most, counts[a.Counters])
	}
	const fewest = 4
	if most < fewest {
		return errors.New("the scan holds a single readout line, such as an FID or a projection; an image needs phase-encoded lines")
	}
	lines := most
	if square := usable(l.imaging[0]) / l.oversampling(); square > 0 && most%square == 0 {
		lines = square
	}
	if lines >= scan.MaxMatrix {
		return fmt.Errorf("the scan has %d lines and no line counters to sort them by", most)
	}
	l.Warn("The scan has no line counters: its lines were taken in order, %d to an image.", lines)
	clear(counts)
	for _, a := range l.imaging {
		n := counts[a.Counters]
		counts[a.Counters]++
		a.Line, a.Repetition = uint16(n%lines), a.Repetition*uint16(most/lines)+uint16(n/lines)
	}
	return nil
}

// oversampling is the header's whole factor along the readout.
func (l *Layout) oversampling() int {
	encoded, recon := l.Scan.Header.Encoded.FOVmm[0], l.Scan.Header.Recon.FOVmm[0]
	if ratio := encoded / recon; ratio > 1 && ratio < 64 {
		return int(math.Round(ratio))
	}
	return 1
}

// spaces returns the header's encoded and recon spaces with their gaps filled. Unknown fields of view stay 0.
func (l *Layout) spaces() (encoded, recon [3]extent) {
	h := &l.Scan.Header
	known := func(fov float64) float64 {
		if fov > 0 && fov < 1e6 {
			return fov
		}
		return 0
	}
	for axis := range 3 {
		e, r := extent{h.Encoded.Matrix[axis], known(h.Encoded.FOVmm[axis])}, extent{h.Recon.Matrix[axis], known(h.Recon.FOVmm[axis])}
		if r.matrix <= 0 {
			r = e
		} else if e.matrix <= 0 {
			e = r
		}
		// With one field of view unknown, a smaller image is a crop and a larger one an interpolation.
		crop := min(1, float64(r.matrix)/float64(max(1, e.matrix)))
		if r.fov == 0 {
			r.fov = e.fov * crop
		} else if e.fov == 0 && crop > 0 {
			e.fov = r.fov / crop
		}
		encoded[axis], recon[axis] = e, r
	}
	return encoded, recon
}

func (l *Layout) findGrid() error {
	encoded, recon := l.spaces()
	if l.Scan.Header.Unreliable {
		l.Warn("The header of a Pulseq scan does not describe its sequence: the matrix comes from the lines, and the field of view may be wrong.")
	}
	low, high := span(l.imaging, 2)
	if high == low && (l.Cartesian || l.planar || encoded[2].matrix <= 1) {
		thickness := recon[2].fov
		if !l.Scan.Header.Unreliable {
			thickness /= float64(max(1, recon[2].matrix))
		}
		encoded[2], recon[2], l.centre[2] = extent{1, thickness}, extent{1, thickness}, low
	} else if l.Cartesian || l.planar {
		l.fitCounters(2, &encoded[2], &recon[2], l.Scan.Header.CentrePartition)
	}
	if l.Cartesian {
		l.fitReadout(&encoded[0], &recon[0])
		l.fitCounters(1, &encoded[1], &recon[1], l.Scan.Header.CentreLine)
	} else if encoded[0].matrix < 2 || encoded[1].matrix < 2 || encoded[2].matrix < 1 {
		return errors.New("the scan has a trajectory, but its header gives no matrix size to reconstruct it on")
	}
	for axis := range l.Axes {
		if recon[axis].fov == 0 {
			l.Warn("The scan does not give its size along every axis: 1 mm voxels were assumed there.")
		}
		l.Axes[axis] = newAxis(encoded[axis], recon[axis])
		if grid := l.Axes[axis].Grid; grid < 1 || grid > scan.MaxMatrix {
			return fmt.Errorf("the header asks for %d points along one axis, and the limit is %d", grid, scan.MaxMatrix)
		}
	}
	if l.Cartesian {
		return nil
	}
	return l.findUnits(encoded, recon)
}

func newAxis(encoded, recon extent) Axis {
	if recon.fov == 0 {
		return Axis{Grid: max(encoded.matrix, recon.matrix), Size: recon.matrix, VoxelMM: 1}
	}
	voxel := recon.fov / float64(recon.matrix)
	grid := int(min(math.Round(encoded.fov/voxel), math.MaxInt32))
	if off := grid - encoded.matrix; (off == 1 || off == -1) && grid > recon.matrix && encoded.matrix > recon.matrix {
		grid = encoded.matrix // the header's fields of view are rounded
	}
	return Axis{Grid: grid, Size: min(grid, recon.matrix), VoxelMM: voxel}
}

func (l *Layout) fitReadout(encoded, recon *extent) {
	samples := usable(slices.MaxFunc(l.imaging, func(a, b *scan.Acquisition) int { return usable(a) - usable(b) }))
	switch {
	case l.Scan.Header.Unreliable || encoded.matrix <= 1:
		factor := l.oversampling()
		*encoded, recon.matrix = extent{samples, recon.fov * float64(factor)}, max(1, samples/factor)
	case l.Scan.Header.Ramp == nil && 2*samples >= 3*encoded.matrix:
		l.Warn("Lines have %d samples where the header says %d: the rest was taken to be oversampling.", samples, encoded.matrix)
		*encoded = extent{samples, encoded.fov * float64(samples) / float64(encoded.matrix)}
	}
}

// fitCounters finds the centre of a phase-encoded axis, and mends a header that the counters contradict.
func (l *Layout) fitCounters(axis int, encoded, recon *extent, centre int) {
	slack := max(2, encoded.matrix/16) // scanners round the number of lines their own way
	low, high := span(l.imaging, axis)
	count := high - low + 1
	if unreliable := l.Scan.Header.Unreliable; unreliable || encoded.matrix <= 1 || count > encoded.matrix+slack {
		if !unreliable {
			l.Warn("The scan has %d lines along an axis where the header says %d: the lines were believed.", count, encoded.matrix)
		} else if count > high/2 {
			count, low = high+l.lastStep(axis, high), 0
		}
		kept := 1.0
		if recon.fov < encoded.fov {
			kept = recon.fov / encoded.fov
		}
		encoded.matrix, recon.matrix, l.centre[axis] = count, max(1, int(math.Round(kept*float64(count)))), low+count/2
		return
	}
	fits := func(centre int) bool {
		return centre > 0 && centre-low <= encoded.matrix/2+slack && high-centre < (encoded.matrix+1)/2+slack
	}
	switch {
	case fits(centre):
		l.centre[axis] = centre
	case fits(encoded.matrix/2) && 8*high >= 7*encoded.matrix:
		l.centre[axis] = encoded.matrix / 2
	default:
		l.centre[axis] = low + count/2
		l.Warn("The scan does not say which line is the centre of k-space: the middle one was taken.")
	}
}

// lastStep is the gap below the highest counter: an undersampled grid goes on that far beyond it.
func (l *Layout) lastStep(axis, high int) int {
	const widest = 8
	step := widest + 1
	for _, a := range l.imaging {
		if below := high - counter(a, axis); below > 0 {
			step = min(step, below)
		}
	}
	if step > widest {
		return 1
	}
	return step
}

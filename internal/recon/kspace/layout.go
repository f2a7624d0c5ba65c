// Package kspace sorts the records of a scan into images, works out their grid and their place in
// the patient, and reads their samples ready for reconstruction.
package kspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/scan"
	"forge-studio/internal/volume"
)

type records = []*scan.Acquisition

// Frame is one position along the output's fourth axis. Echo runs fastest, then the others in order.
type Frame struct{ Echo, Phase, Set, Average, Repetition uint16 }

// Image names one slice or slab of one frame, by position in Layout.Slices and Layout.Frames.
type Image struct{ Slice, Frame int }

// Options say how to read a scan.
type Options struct {
	// SplitAverages makes each average a frame of its own.
	SplitAverages bool
	// ByTrajectory places lines by their trajectory if they have one, even where it is a grid.
	ByTrajectory bool
	// Units are those of the trajectory; the zero value works them out.
	Units Units
	// Warn hears each distinct warning once. It may be nil.
	Warn func(string)
}

// Layout is a scan sorted into images. Its methods are safe for concurrent use.
type Layout struct {
	Scan     *scan.Scan
	Axes     [3]Axis // readout, phase, partition
	Affine   volume.Affine
	Channels int
	// Slices lists the slice counters in order of position.
	Slices []uint16
	Frames []Frame
	// SliceAffines place each of Slices by itself, also where Affine cannot.
	SliceAffines []volume.Affine
	// Cartesian is set where the counters place the lines, and unset where a trajectory does.
	Cartesian bool
	// Gain has been applied to all samples that are handed out. It is a power of two that brings
	// them near 1, so that their squares neither overflow nor vanish.
	Gain float32

	options    Options
	imaging    records
	noise      records
	images     map[Image]records
	navigators map[Image]records
	references map[Image]records // calibration lines that are no part of the image
	centre     [3]int            // counters at k = 0; the readout's is in each record
	toCycles   [3]float32        // turns the trajectory into cycles per grid field of view
	planar     bool              // the partition counter, and not the trajectory, gives kz
	warned     sync.Map
}

// NewLayout lists and sorts the records of s. An error says why the scan gives no image.
func NewLayout(ctx context.Context, s *scan.Scan, options Options) (*Layout, error) {
	all, err := s.Acquisitions(ctx)
	if err != nil {
		return nil, err
	}
	l := &Layout{Scan: s, options: options}
	for _, warning := range s.Warnings() {
		l.Warn("%s", warning)
	}
	calibration, navigators, err := l.classify(all)
	if err != nil {
		return nil, err
	}
	if l.Cartesian, err = l.placedByCounters(); err != nil {
		return nil, err
	}
	if l.Cartesian {
		err = l.numberLines()
	} else {
		l.planar, err = l.isPlanar()
	}
	if err != nil {
		return nil, err
	}
	if err := l.findGrid(); err != nil {
		return nil, err
	}
	l.placeSlices()
	l.group(calibration, navigators)
	return l, l.findGain()
}

// Warn passes on a warning, unless it was given before.
func (l *Layout) Warn(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if _, repeated := l.warned.LoadOrStore(message, true); !repeated && l.options.Warn != nil {
		l.options.Warn(message)
	}
}

// Shape is the grid on which images are solved. The readout of a Cartesian scan is already
// cropped; other oversampling is still there.
func (l *Layout) Shape() fft.Shape {
	shape := fft.Shape{l.Axes[0].Grid, l.Axes[1].Grid, l.Axes[2].Grid}
	if l.Cartesian {
		shape[0] = l.Axes[0].Size
	}
	return shape
}

// Images lists those that have data, frame by frame.
func (l *Layout) Images() []Image {
	return slices.SortedFunc(maps.Keys(l.images), func(a, b Image) int { return cmp.Or(a.Frame-b.Frame, a.Slice-b.Slice) })
}

// Largest returns the most records, and the most samples a channel, of any image.
func (l *Layout) Largest() (lines, samples int) {
	for _, list := range l.images {
		sum := 0
		for _, a := range list {
			sum += a.Samples
		}
		lines, samples = max(lines, len(list)), max(samples, sum)
	}
	return lines, samples
}

func usable(a *scan.Acquisition) int { return a.Samples - a.DiscardPre - a.DiscardPost }

func (l *Layout) classify(all []scan.Acquisition) (calibration, navigators records, err error) {
	votes := map[int]int{}
	for i := range all {
		if a := &all[i]; a.Is(scan.Imaging) && a.Channels > 0 && usable(a) > 0 {
			if votes[a.Channels]++; votes[a.Channels] > votes[l.Channels] {
				l.Channels = a.Channels
			}
		}
	}
	if l.Channels == 0 {
		return nil, nil, errors.New("the scan holds no imaging lines with samples; expected raw k-space of an image")
	}
	if len(votes) > 1 {
		l.Warn("Lines that do not have %d channels, as most do, were left out.", l.Channels)
	}
	for i := range all {
		switch a := &all[i]; {
		case a.Channels != l.Channels || usable(a) <= 0:
		case a.Is(scan.Noise):
			l.noise = append(l.noise, a)
		case a.Is(scan.PhaseCorrection):
			navigators = append(navigators, a)
		case a.Is(scan.Imaging):
			l.imaging = append(l.imaging, a)
		case a.Is(scan.Calibration):
			calibration = append(calibration, a)
		}
	}
	if len(l.imaging) == 0 {
		return nil, nil, errors.New("the scan holds only noise and correction lines; expected raw k-space of an image")
	}
	return calibration, navigators, nil
}

func (l *Layout) frameOf(a *scan.Acquisition) Frame {
	frame := Frame{Echo: a.Echo, Phase: a.Phase, Set: a.Set, Repetition: a.Repetition}
	if l.options.SplitAverages {
		frame.Average = a.Average
	}
	return frame
}

// group sorts records into images. One whose frame has no imaging lines gets frame -1.
func (l *Layout) group(calibration, navigators records) {
	frames, positions := map[Frame]int{}, map[uint16]int{}
	for _, a := range l.imaging {
		frames[l.frameOf(a)] = 0
	}
	l.Frames = slices.SortedFunc(maps.Keys(frames), compareFrames)
	for i, frame := range l.Frames {
		frames[frame] = i + 1
	}
	for i, counter := range l.Slices {
		positions[counter] = i + 1
	}
	sorted := func(list records) map[Image]records {
		groups := map[Image]records{}
		for _, a := range list {
			image := Image{positions[a.Slice] - 1, frames[l.frameOf(a)] - 1}
			groups[image] = append(groups[image], a)
		}
		return groups
	}
	l.images, l.navigators, l.references = sorted(l.imaging), sorted(navigators), sorted(calibration)
	if missing := len(l.Slices)*len(l.Frames) - len(l.images); missing > 0 {
		l.Warn("%d of %d images have no lines, and are left black.", missing, len(l.Slices)*len(l.Frames))
	}
	if l.embedded() {
		for image, own := range l.images {
			l.images[image] = append(own, l.references[image]...)
		}
		l.references = nil
	}
}

// embedded reports whether the calibration lines fill gaps between the imaging lines, and so are
// image data too. Those of a separate scan repeat positions, or differ in length.
func (l *Layout) embedded() (embedded bool) {
	for image, list := range l.references {
		own := l.images[image]
		if own == nil {
			continue
		}
		if embedded = true; list[0].Samples != own[0].Samples {
			return false
		}
		taken := map[[2]uint16]bool{}
		for _, a := range own {
			taken[[2]uint16{a.Line, a.Partition}] = true
		}
		if slices.ContainsFunc(list, func(a *scan.Acquisition) bool { return taken[[2]uint16{a.Line, a.Partition}] }) {
			return false
		}
	}
	return embedded
}

func compareFrames(a, b Frame) int {
	return slices.Compare([]uint16{a.Repetition, a.Average, a.Set, a.Phase, a.Echo}, []uint16{b.Repetition, b.Average, b.Set, b.Phase, b.Echo})
}

// LastCounters returns the highest value that each counter takes among the imaging lines.
func (l *Layout) LastCounters() (last scan.Counters) {
	for _, a := range l.imaging {
		last = scan.Counters{
			Line: max(last.Line, a.Line), Partition: max(last.Partition, a.Partition), Average: max(last.Average, a.Average),
			Slice: max(last.Slice, a.Slice), Echo: max(last.Echo, a.Echo), Phase: max(last.Phase, a.Phase),
			Repetition: max(last.Repetition, a.Repetition), Set: max(last.Set, a.Set), Segment: max(last.Segment, a.Segment),
		}
	}
	return last
}

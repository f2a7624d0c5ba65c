package twix

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"forge-studio/internal/rawbytes"
	"forge-studio/internal/scan"
)

// source streams one measurement. Location[0] of a record is the offset of its first sample.
type source struct {
	scan.WarningList
	file        scan.File
	layout      *layout
	measurement measurement
	earlier     []measurement
	plan        plan

	channels, centreLine, centrePartition int
	dwellUs                               float32
}

func (s *source) Acquisitions(ctx context.Context) (list []scan.Acquisition, err error) {
	w := s.walk(s.measurement)
	var seen tally
	for w.next(ctx) {
		if w.Role == scan.Calibration {
			w.Line = scan.Recentre(w.Line, w.centreLine, s.centreLine)
			w.Partition = scan.Recentre(w.Partition, w.centrePartition, s.centrePartition)
		}
		if !w.Is(scan.Noise) { // noise lines have a dwell time of their own, which is not stored
			w.DwellUs = s.dwellUs
		}
		if w.Is(scan.Imaging) && seen.lines == 0 {
			list = slices.Grow(list, int(min((w.end-w.at)/w.bytes+1, 1<<18)))
		}
		seen.add(w)
		if list, err = scan.Append(list, &w.Acquisition); err != nil {
			return nil, err
		}
	}
	if w.err != nil {
		return nil, w.err
	}
	if !w.finished {
		s.Warn("The scan was cut short or aborted: %s.", s.missing(seen))
	}
	if !slices.ContainsFunc(list, func(a scan.Acquisition) bool { return a.Is(scan.Noise) }) {
		list = slices.Insert(list, 0, s.earlierNoise(ctx)...)
	}
	return list, ctx.Err()
}

// earlierNoise returns the noise of the latest adjustment that used as many channels. An
// adjustment that cannot be read does the chosen measurement no harm.
func (s *source) earlierNoise(ctx context.Context) (noise []scan.Acquisition) {
	const enough = 4096
	for _, m := range slices.Backward(s.earlier) {
		for w := s.walk(m); len(noise) < enough && w.next(ctx); {
			if w.Is(scan.Noise) && w.Channels == s.channels {
				noise = append(noise, w.Acquisition)
			}
		}
		if len(noise) > 0 {
			break
		}
	}
	return noise
}

// spans holds buffers for whole records. Heads lie between the channels, and one read with a copy
// is much faster than a read for each channel.
var spans = sync.Pool{New: func() any { return new([]byte) }}

func (s *source) ReadSamples(a *scan.Acquisition, dst []complex64) error {
	if err := scan.CheckLength(len(dst), a.Channels*a.Samples); err != nil || len(dst) == 0 {
		return err
	}
	out := rawbytes.Of(dst)
	if a.Channels == 1 {
		return s.read(out, a.Location[0])
	}
	rowBytes := 8 * a.Samples
	stride := rowBytes + int(s.layout.channelHeadBytes)
	size := (a.Channels-1)*stride + rowBytes
	span := spans.Get().(*[]byte)
	defer spans.Put(span)
	*span = slices.Grow((*span)[:0], size)[:size]
	if err := s.read(*span, a.Location[0]); err != nil {
		return err
	}
	for channel := range a.Channels {
		copy(out[channel*rowBytes:][:rowBytes], (*span)[channel*stride:])
	}
	return nil
}

func (s *source) read(dst []byte, offset int64) error {
	if n, err := s.file.ReadAt(dst, offset); n < len(dst) {
		return fmt.Errorf("cannot read the line at byte %d of the scan: %w", offset, err)
	}
	return nil
}

// ReadTrajectory has nothing to read: TWIX stores no trajectories.
func (s *source) ReadTrajectory(_ *scan.Acquisition, dst []float32) error {
	return scan.CheckLength(len(dst), 0)
}

func (s *source) Array(string) (scan.Array, error) { return nil, nil }
func (s *source) Close() error                     { return s.file.Close() }

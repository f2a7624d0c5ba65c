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
// Location[1] is set for a line of an adjustment whose channels go by id, to how many it stores.
type source struct {
	scan.WarningList
	file        scan.File
	layout      *layout
	measurement measurement
	earlier     []measurement
	plan        plan

	channelIDs                  []uint16
	centreLine, centrePartition int
	dwellUs                     float32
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

// earlierNoise returns the noise of the latest adjustment that used all of the scan's channels. An
// adjustment that cannot be read does the chosen measurement no harm.
func (s *source) earlierNoise(ctx context.Context) (noise []scan.Acquisition) {
	const enough = 4096
	distinct := len(slices.Compact(slices.Sorted(slices.Values(s.channelIDs)))) == len(s.channelIDs)
	for _, m := range slices.Backward(s.earlier) {
		for w := s.walk(m); len(noise) < enough && w.next(ctx); {
			if !w.Is(scan.Noise) {
				continue
			}
			a, ids := w.Acquisition, s.idsOf(&w.Acquisition)
			if slices.Equal(ids, s.channelIDs) {
				noise = append(noise, a)
			} else if distinct && !slices.ContainsFunc(s.channelIDs, func(id uint16) bool { return !slices.Contains(ids, id) }) {
				a.Location[1], a.Channels = int64(a.Channels), len(s.channelIDs)
				noise = append(noise, a)
			}
		}
		if len(noise) > 0 {
			break
		}
	}
	return noise
}

// idsOf lists the channels of a VD record, or none if it cannot be read.
func (s *source) idsOf(a *scan.Acquisition) (ids []uint16) {
	var id [2]byte
	for channel := range a.Channels {
		if s.read(id[:], s.rowAt(a, channel)-channelIDBefore) != nil {
			return nil
		}
		ids = append(ids, le.Uint16(id[:]))
	}
	return ids
}

// channelIDBefore is how far before a channel's samples its id lies.
const channelIDBefore = 8

func (s *source) rowAt(a *scan.Acquisition, channel int) int64 {
	return a.Location[0] + int64(channel)*(8*int64(a.Samples)+s.layout.channelHeadBytes)
}

// readByID reads the scan's channels, in its order, from a line of an adjustment.
func (s *source) readByID(stored scan.Acquisition, out []byte) error {
	stored.Channels = int(stored.Location[1])
	ids, rowBytes := s.idsOf(&stored), 8*stored.Samples
	for channel, id := range s.channelIDs {
		row := slices.Index(ids, id)
		if row < 0 {
			return fmt.Errorf("cannot read the noise line at byte %d of the scan", stored.Location[0])
		}
		if err := s.read(out[channel*rowBytes:][:rowBytes], s.rowAt(&stored, row)); err != nil {
			return err
		}
	}
	return nil
}

// spans holds buffers for whole records. Heads lie between the channels, and one read with a copy
// is much faster than a read for each channel.
var spans = sync.Pool{New: func() any { return new([]byte) }}

func (s *source) ReadSamples(a *scan.Acquisition, dst []complex64) error {
	if err := scan.CheckLength(len(dst), a.Channels*a.Samples); err != nil || len(dst) == 0 {
		return err
	}
	out := rawbytes.Of(dst)
	if a.Location[1] > 0 {
		return s.readByID(*a, out)
	}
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

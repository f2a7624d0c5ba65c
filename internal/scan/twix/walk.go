package twix

import (
	"context"
	"fmt"
	"io"
)

// walker steps through the readouts of a measurement, passing over physiology packets.
type walker struct {
	r      io.ReaderAt
	layout *layout
	// at is the offset of the next record.
	at, end int64
	record
	// finished is set once the end marker was seen.
	finished bool
	err      error

	window   []byte
	windowAt int64
}

const (
	windowBytes = 64 << 10
	// Below smallRecordBytes it is cheaper to read many records than to seek from head to head.
	smallRecordBytes = 4 << 10
)

func (s *source) walk(m measurement) *walker {
	w := &walker{r: s.file, layout: s.layout, end: m.end, window: make([]byte, 0, windowBytes)}
	w.at, w.err = m.firstRecord(s.file)
	w.bytes = smallRecordBytes
	return w
}

// next reads a head into w.record. It reports false at the end marker, where the whole records
// end, and on an error.
func (w *walker) next(ctx context.Context) bool {
	for w.err == nil && w.at < w.end {
		head := w.head(ctx)
		if len(head) >= w.layout.flagsAt+8 && le.Uint64(head[w.layout.flagsAt:])&flagEnd != 0 {
			w.finished = true // its stated length means nothing
			return false
		}
		if int64(len(head)) < w.layout.headBytes {
			return false
		}
		w.layout.decode(head, w.at, &w.record)
		sync := w.flags&flagSync != 0
		if sync && w.bytes < w.layout.headBytes {
			w.err = fmt.Errorf("it is a damaged Siemens TWIX file: the packet at byte %d is shorter than its head", w.at)
			return false
		}
		// An aborted scan ends in a part of a record, or in zeros.
		if w.at+w.bytes > w.end || (!sync && (w.Channels == 0 || w.Samples == 0)) {
			return false
		}
		if w.at += w.bytes; !sync {
			return true
		}
	}
	return false
}

// head returns the head at w.at, or what is left of it.
func (w *walker) head(ctx context.Context) []byte {
	size := min(w.layout.headBytes, w.end-w.at)
	if w.at+size > w.windowAt+int64(len(w.window)) {
		w.windowAt, w.window = w.at, w.window[:size]
		if w.bytes < smallRecordBytes {
			w.window = w.window[:min(windowBytes, w.end-w.at)]
		}
		if w.err = ctx.Err(); w.err != nil {
			return nil
		}
		if n, err := w.r.ReadAt(w.window, w.at); n < len(w.window) {
			w.err = err
			return nil
		}
	}
	return w.window[w.at-w.windowAt:][:size]
}

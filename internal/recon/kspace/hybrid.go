package kspace

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
)

const lanes = kernel.Lanes

// Hybrid holds lines that were transformed and cropped along the readout, with the centre at
// Width/2. The readout is cut into slabs of kernel.Lanes points. Each slab is a problem of its own
// that fits the cache, and its lanes are what the vector units work on.
type Hybrid struct {
	Width, Coils int
	Positions    []Position
	// Data runs lane fastest, then line, coil and slab. Lanes beyond Width are zero.
	Data []complex64
}

// Slabs is how many slabs cover a readout.
func Slabs(width int) int { return (width + lanes - 1) / lanes }

// NewHybrid returns lines of zeros.
func NewHybrid(width, coils int, positions []Position) *Hybrid {
	return &Hybrid{width, coils, positions, memory.Complex(Slabs(width) * coils * len(positions) * lanes)}
}

// Tile returns all lines of one coil in one slab.
func (h *Hybrid) Tile(slab, coil int) []complex64 {
	size := len(h.Positions) * lanes
	return h.Data[(slab*h.Coils+coil)*size:][:size]
}

// Line copies one readout into dst, which must hold whole slabs.
func (h *Hybrid) Line(dst []complex64, coil, line int) {
	kernel.CopyRows(dst, lanes, h.Data[(coil*len(h.Positions)+line)*lanes:], h.Coils*len(h.Positions)*lanes, Slabs(h.Width), lanes)
}

// SetLine is the inverse of Line.
func (h *Hybrid) SetLine(coil, line int, src []complex64) {
	kernel.CopyRows(h.Data[(coil*len(h.Positions)+line)*lanes:], h.Coils*len(h.Positions)*lanes, src, lanes, Slabs(h.Width), lanes)
}

// Reader reads one image at a time with the help of a team. Calibration data need a Reader of their own.
type Reader struct {
	layout  *Layout
	team    *team.Team
	batches []*batch
	data    []complex64
	ramp    *linalg.Matrix
}

// batch is a worker's space for kernel.Lanes lines.
type batch struct {
	plan        *fft.Plan
	record      []complex64
	lines       []complex64 // lane, channel, sample
	tile        []complex64 // sample, lane
	cropped     []complex64 // channel, x, lane
	mixed, turn []complex64
}

// NewReader returns a reader for one goroutine, which leads t.
func (l *Layout) NewReader(t *team.Team) *Reader {
	return &Reader{layout: l, team: t, batches: make([]*batch, t.Size())}
}

// ReaderBytes is about how much memory each worker of a Reader takes.
func (l *Layout) ReaderBytes() float64 {
	bytes := 4 * 8 * lanes * float64(l.Axes[0].Grid) * float64(l.Channels+2)
	if l.Scan.Header.Ramp != nil {
		bytes += 64 * math.Pow(float64(max(l.Axes[0].Grid, l.imaging[0].Samples)), 2)
	}
	return bytes
}

// Hybrid reads lines, and multiplies their channels by mix unless that is nil. The result is valid
// until the next call.
func (r *Reader) Hybrid(lines Lines, mix *linalg.Matrix) (*Hybrid, error) {
	ghost, err := r.ghost(lines)
	if err != nil {
		return nil, err
	}
	h := &Hybrid{Width: r.layout.Axes[0].Size, Coils: r.layout.Channels, Positions: lines.Positions}
	if mix != nil {
		h.Coils = mix.Rows
	}
	h.Data = r.space(Slabs(h.Width) * h.Coils * len(h.Positions) * lanes)
	if ramp := r.layout.Scan.Header.Ramp; ramp != nil && r.ramp == nil && lines.onRamps() {
		r.ramp = regridder(r.team, ramp, usable(r.layout.imaging[0]), r.layout.Axes[0])
	}
	return h, r.team.Try(Slabs(len(h.Positions)), func(worker, task int) error {
		b, first := r.batch(worker), task*lanes
		group := lines.records[first:min(first+lanes, len(lines.records))]
		if err := r.transform(b, group, ghost); err != nil {
			return err
		}
		tiles, size := b.cropped, Slabs(h.Width)*lanes*lanes
		if mix != nil {
			b.mixed = memory.Grow(b.mixed, h.Coils*size)
			linalg.MulInto(b.mixed, mix, tiles, size)
			tiles = b.mixed
		}
		for coil := range h.Coils {
			for slab := range Slabs(h.Width) {
				kernel.Transpose(h.Tile(slab, coil)[first*lanes:], lanes, tiles[coil*size+slab*lanes*lanes:], lanes, lanes, len(group))
			}
		}
		return nil
	})
}

// space returns n numbers. New pages are first touched by one worker each: later all workers write
// to all of them at once, and the system would clear each page several times.
func (r *Reader) space(n int) []complex64 {
	if n > len(r.data) {
		const page, share = 512, 1 << 20
		r.data = memory.Complex(n)
		r.team.Run((n+share-1)/share, func(_, task int) {
			for i := task * share; i < min(n, (task+1)*share); i += page {
				r.data[i] = 0
			}
		})
	}
	return r.data[:n]
}

func (r *Reader) batch(worker int) *batch {
	if r.batches[worker] == nil {
		x, channels := r.layout.Axes[0], r.layout.Channels
		length := x.Grid
		if r.ramp != nil {
			length = r.ramp.Cols
		}
		r.batches[worker] = &batch{
			plan: fft.NewPlan(x.Grid), lines: make([]complex64, lanes*(channels*length+lanes)), tile: make([]complex64, length*lanes),
			cropped: make([]complex64, channels*Slabs(x.Size)*lanes*lanes), turn: make([]complex64, x.Size*lanes),
		}
	}
	return r.batches[worker]
}

// transform fills b.cropped from up to kernel.Lanes lines.
func (r *Reader) transform(b *batch, group []records, ghost []complex64) error {
	x, length, stride := r.layout.Axes[0], len(b.tile)/lanes, len(b.lines)/lanes
	clear(b.lines[len(group)*stride:])
	for lane, list := range group {
		if err := r.average(b, b.lines[lane*stride:][:r.layout.Channels*length], list, ghost != nil); err != nil {
			return err
		}
		for i, half := range ghost {
			if !list[0].Reversed {
				half = kernel.Conj(half)
			}
			b.turn[i*lanes+lane] = half
		}
	}
	for channel := range r.layout.Channels {
		out := b.cropped[channel*Slabs(x.Size)*lanes*lanes:][:x.Size*lanes]
		kernel.Transpose(b.tile, lanes, b.lines[channel*length:], stride, lanes, length)
		if r.ramp != nil {
			linalg.MulInto(out, r.ramp, b.tile, lanes)
		} else {
			b.plan.Tile(b.tile, lanes, b.tile, lanes, fft.Inverse)
			copy(out[copy(out, b.tile[(x.Grid-x.Size/2)*lanes:]):], b.tile)
		}
		if ghost != nil {
			kernel.Mul(out, out, b.turn)
		}
	}
	return nil
}

// average sets line, channel by channel, to the mean of the records, with k = 0 at index 0, or in
// the middle where the ramps are sampled. With oneWay, it takes those that run like the first.
func (r *Reader) average(b *batch, line []complex64, list records, oneWay bool) (err error) {
	length, count := len(line)/r.layout.Channels, 0
	for _, a := range list {
		if oneWay && a.Reversed != list[0].Reversed {
			continue
		}
		if b.record, err = r.layout.read(a, b.record); err != nil {
			return err
		}
		if a.Reversed {
			reverseChannels(a, b.record)
		}
		first, end, centre := r.layout.readout(a)
		first, end = max(first, centre-length/2), min(end, centre+(length+1)/2)
		before, after := length-(centre-first), 0
		if r.ramp != nil {
			before, after = length/2-(centre-first), length/2
		}
		if count == 0 && end-first < length {
			clear(line)
		}
		count++
		for channel := range a.Channels {
			from, to := b.record[channel*a.Samples:], line[channel*length:]
			r.blend(to[before:][:centre-first], from[first:centre], count)
			r.blend(to[after:][:end-centre], from[centre:end], count)
		}
	}
	return nil
}

// blend makes mean the mean of count lines, of which samples is the last. It overwrites samples.
func (r *Reader) blend(mean, samples []complex64, count int) {
	unitary := float32(1 / math.Sqrt(float64(r.layout.Axes[0].Grid)))
	if count == 1 {
		r.layout.condition(mean, samples, unitary)
		return
	}
	r.layout.condition(samples, samples, unitary)
	kernel.Blend(mean, 1-1/float32(count), mean, 1/float32(count), samples)
}

package twix

import (
	"cmp"
	"fmt"

	"forge-studio/internal/scan"
)

// plan is how many imaging lines the protocol asks for.
type plan struct {
	lines int
	// exact is false where the scanner's rounding decides, or the header may be wrong.
	exact bool
}

func (p protocol) plan(h *scan.Header) plan {
	eighths := func(key string) float64 {
		return cmp.Or(map[int]float64{1: 4, 2: 5, 4: 6, 8: 7}[p.count(key)], 8) / 8
	}
	share := cmp.Or(p.number("sKSpace.dPhaseResolution"), 1) * eighths("sKSpace.ucPhasePartialFourier") / float64(h.Acceleration[0])
	if h.Encoded.Matrix[2] > 1 {
		share *= cmp.Or(p.number("sKSpace.dSliceResolution"), 1) * eighths("sKSpace.ucSlicePartialFourier") / float64(h.Acceleration[1])
	}
	rows := h.Encoded.Matrix[1]
	if h.Unreliable {
		rows = max(rows, 2*h.CentreLine)
	}
	lines := share
	for _, count := range []int{rows, h.Encoded.Matrix[2], h.Slices, h.Echoes, h.Phases, h.Sets, h.Repetitions, h.Averages} {
		lines *= float64(count)
	}
	return plan{whole(lines), share == 1 && !h.Unreliable && h.Trajectory == "cartesian" && rows == h.Recon.Matrix[1]}
}

// tally follows the imaging lines of a walk.
type tally struct {
	lines int
	// from and to are the offsets of the first line and of the end of the last.
	from, to int64
	// complete is set once the scanner has marked a line as its last.
	complete bool
}

func (t *tally) add(w *walker) {
	if !w.Is(scan.Imaging) {
		return
	}
	if t.lines++; t.lines == 1 {
		t.from = w.at - w.bytes
	}
	t.to, t.complete = w.at, w.flags&flagLastInScan != 0
}

// missing words how many lines an unfinished measurement lacks.
func (s *source) missing(t tally) string {
	count := s.plan.lines - t.lines
	if t.complete || (s.plan.exact && count == 0) {
		return fmt.Sprintf("0 lines are missing, and all %d are whole, but its end marker is not there", t.lines)
	}
	if s.plan.exact && count > 0 {
		return fmt.Sprintf("%d of its %d lines are missing, and the %d whole ones are used", count, s.plan.lines, t.lines)
	}
	if m := s.measurement; m.statedEnd > m.end && t.lines > 0 {
		count = whole(float64(m.statedEnd-t.to-s.layout.headBytes) * float64(t.lines) / float64(t.to-t.from))
	} else if count <= 0 {
		return fmt.Sprintf("its header does not tell how many lines are missing, and the %d whole ones are used", t.lines)
	}
	return fmt.Sprintf("about %d lines are missing, and the %d whole ones are used", count, t.lines)
}

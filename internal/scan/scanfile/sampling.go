package scanfile

import (
	"context"
	"maps"
	"slices"

	"forge-studio/internal/scan"
)

// Pattern is the way in which a scan covers k-space.
type Pattern string

// Partial Fourier, reduced resolution and cut corners are not undersampling.
const (
	FullySampled Pattern = "fully-sampled"
	// Regular is parallel imaging: every second or third line, and so on.
	Regular Pattern = "regular"
	// Irregular is random undersampling.
	Irregular Pattern = "irregular"
	// NonCartesian includes lines that only their trajectory can place.
	NonCartesian Pattern = "non-cartesian"
)

// Coverage is what decides how a scan can be reconstructed.
type Coverage struct {
	Pattern Pattern
	// Calibration is set where lines are marked as such, or undersampling spares a block of them.
	Calibration bool
}

const (
	// Heads lie all over a file, so reading them from a cold disk takes as long as reading it all.
	// Above largeBytes a count of lines that fills the grid is believed, and above hugeBytes so is
	// a TWIX header.
	largeBytes, hugeBytes = 128 << 20, 1 << 30
	// calibrationLines is the smallest unbroken block that counts as calibration.
	calibrationLines = 8
)

// Sampling judges a scan by the lines of its first image. It reads the heads of records, and no samples.
func Sampling(ctx context.Context, s *scan.Scan) (Coverage, error) {
	h := &s.Header
	if slices.Contains([]string{"radial", "goldenangle", "spiral", "blade"}, h.Trajectory) {
		return Coverage{Pattern: NonCartesian}, nil
	}
	if coverage, ok := fromHeader(h); ok {
		return coverage, nil
	}
	list, err := s.Acquisitions(ctx)
	if err != nil {
		return Coverage{}, err
	}
	marked := slices.ContainsFunc(list, func(a scan.Acquisition) bool { return a.Is(scan.Calibration) })
	lines := firstImage(list)
	if free, err := placedByTrajectory(s, lines); free || err != nil {
		return Coverage{NonCartesian, marked}, err
	}
	pattern, block := judge(lines)
	return Coverage{pattern, marked || (pattern != FullySampled && block >= calibrationLines)}, nil
}

func fromHeader(h *scan.Header) (Coverage, bool) {
	if h.Measurement == 0 || h.Unreliable {
		return Coverage{}, false
	}
	size := h.Measurements[h.Measurement-1].Bytes
	believed := h.Format == scan.TWIX && size > hugeBytes
	if max(h.Acceleration[0], h.Acceleration[1]) > 1 {
		return Coverage{Regular, true}, believed
	}
	return Coverage{Pattern: FullySampled}, believed || (h.Filled && size > largeBytes)
}

func firstImage(list []scan.Acquisition) (lines []*scan.Acquisition) {
	image := func(a *scan.Acquisition) [5]uint16 { return [5]uint16{a.Slice, a.Echo, a.Phase, a.Repetition, a.Set} }
	for i := range list {
		if a := &list[i]; a.Is(scan.Imaging) && (lines == nil || image(a) == image(lines[0])) {
			lines = append(lines, a)
		}
	}
	return lines
}

// placedByTrajectory reports whether a stored trajectory says more than the counters and flags do.
func placedByTrajectory(s *scan.Scan, lines []*scan.Acquisition) (bool, error) {
	if len(lines) == 0 || lines[0].TrajectoryDims < 2 {
		return false, nil
	}
	counted := slices.ContainsFunc(lines, func(a *scan.Acquisition) bool { return a.Line != lines[0].Line })
	if s.Header.Trajectory != "cartesian" || !counted {
		return true, nil
	}
	for _, a := range []*scan.Acquisition{lines[0], lines[1], lines[len(lines)/2]} {
		k := make([]float32, a.Samples*a.TrajectoryDims)
		if err := s.ReadTrajectory(a, k); err != nil || a.TrajectoryDims < 2 {
			return false, err
		}
		length := k[len(k)-a.TrajectoryDims] - k[0]
		if a.Reversed {
			length = max(length, -length)
		}
		for point := range slices.Chunk(k, a.TrajectoryDims) {
			if drift := max(point[1]-k[1], k[1]-point[1]); drift > length/float32(10*a.Samples) {
				return true, nil
			}
		}
	}
	return false, nil
}

// judge returns the pattern, and the shorter side of the largest unbroken block of lines.
func judge(lines []*scan.Acquisition) (pattern Pattern, block int) {
	rows := map[int][]int{}
	for _, a := range lines {
		rows[int(a.Partition)] = append(rows[int(a.Partition)], int(a.Line))
	}
	partitionStep, regular, partitionRun := spacing(slices.Collect(maps.Keys(rows)))
	lineStep := 1
	for _, row := range rows {
		step, even, run := spacing(row)
		regular = regular && even && (step == 1 || lineStep == 1 || step == lineStep)
		lineStep, block = max(lineStep, step), max(block, run)
	}
	if len(rows) > 1 {
		block = min(block, partitionRun)
	}
	switch {
	case !regular:
		return Irregular, block
	case lineStep == 1 && partitionStep == 1:
		return FullySampled, block
	}
	return Regular, block
}

// spacing returns the widest gap between counters, and their longest unbroken run. They are even
// where every step-th is there, and all others lie in that run.
func spacing(counters []int) (step int, even bool, run int) {
	slices.Sort(counters)
	counters = slices.Compact(counters)
	step = 1
	anchor, runStart, start := 0, 0, 0
	for i, c := range counters {
		if i > 0 && c-counters[i-1] > 1 {
			if start = i; c-counters[i-1] > step {
				step, anchor = c-counters[i-1], c
			}
		}
		if i-start+1 > run {
			run, runStart = i-start+1, start
		}
	}
	previous := -1
	for i, c := range counters {
		if (c-anchor)%step == 0 {
			if previous >= 0 && c-previous != step {
				return step, false, run
			}
			previous = c
		} else if i < runStart || i >= runStart+run {
			return step, false, run
		}
	}
	return step, true, run
}

package mrd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"forge-studio/internal/scan"
)

// maxSliceValues limits one slice of a fastMRI file, which is read whole.
const maxSliceValues = 1 << 27

// fastMRI presents an array of (slice, coil, readout, phase) as one acquisition for each line
// that is not all zeros.
type fastMRI struct {
	*container
	kspace                        *array
	slices, coils, samples, lines int

	// A line is spread over its whole slice, so the slices that were read last are kept.
	mu     sync.Mutex
	recent []*storedSlice
}

type storedSlice struct {
	index  uint16
	values func() ([]complex64, error)
}

func openFastMRI(c *container) (*scan.Scan, error) {
	doc, err := c.document("ismrmrd_header")
	if err != nil {
		return nil, err
	}
	kspace, err := c.array("kspace")
	if err != nil {
		return nil, err
	}
	shape := slices.Clone(kspace.Shape)
	if len(shape) == 3 {
		shape = slices.Insert(shape, 1, 1)
	}
	if len(shape) != 4 || kspace.imag.Type == nil || kspace.Len() == 0 {
		return nil, errors.New("its kspace is not the complex array of slice, coil, readout and phase that we expected of fastMRI")
	}
	if slices.Max(shape) >= scan.MaxMatrix || kspace.Len()/shape[0] > maxSliceValues {
		return nil, fmt.Errorf("it claims a kspace of %v, and the limits are %d along an axis and %d samples in a slice",
			shape, scan.MaxMatrix-1, maxSliceValues)
	}
	f := &fastMRI{container: c, kspace: kspace, slices: int(shape[0]), coils: int(shape[1]), samples: int(shape[2]), lines: int(shape[3])}

	// The header is that of the original scan. The array is already centred, filled and averaged.
	h := c.header(doc, &doc.Encodings[0])
	h.Trajectory, h.Acceleration, h.Ramp = "cartesian", [2]int{1, 1}, nil
	h.Channels, h.Slices, h.CentreLine, h.CentrePartition = f.coils, f.slices, f.lines/2, 0
	h.Shots, h.Repetitions, h.Phases, h.Echoes, h.Sets, h.Averages = 0, 1, 1, 1, 1, 1
	h.Encoded.Matrix, h.Recon.Matrix[2] = [3]int{f.samples, f.lines, 1}, 1
	// The reference images are plain crops, though the stated fields of view differ by rounding.
	for axis := range 2 {
		cropped := h.Recon.FOVmm[axis] * float64(h.Encoded.Matrix[axis]) / float64(h.Recon.Matrix[axis])
		if math.Abs(cropped-h.Encoded.FOVmm[axis]) < 0.02*cropped {
			h.Encoded.FOVmm[axis] = cropped
		}
	}
	return &scan.Scan{Header: h, Source: f}, nil
}

func (f *fastMRI) Acquisitions(ctx context.Context) (list []scan.Acquisition, err error) {
	plane := make([]complex64, f.samples*f.lines)
	for slice := range f.slices {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		measured, err := f.measuredLines(slice, plane)
		if err != nil {
			return nil, err
		}
		for line := range f.lines {
			if !measured[line] {
				continue
			}
			a := scan.Acquisition{
				Counters: scan.Counters{Line: uint16(line), Slice: uint16(slice)},
				Role:     scan.Imaging, Channels: f.coils, Samples: f.samples, CentreSample: f.samples / 2,
			}
			if list, err = scan.Append(list, &a); err != nil {
				return nil, err
			}
		}
	}
	return list, nil
}

// measuredLines looks at the first coil that has any signal: all coils share their lines.
func (f *fastMRI) measuredLines(slice int, plane []complex64) ([]bool, error) {
	measured := make([]bool, f.lines)
	for coil := 0; coil < f.coils && !slices.Contains(measured, true); coil++ {
		if err := f.kspace.Read(int64((slice*f.coils+coil)*len(plane)), plane); err != nil {
			return nil, err
		}
		for row := range slices.Chunk(plane, f.lines) {
			for line, value := range row {
				measured[line] = measured[line] || value != 0
			}
		}
	}
	return measured, nil
}

func (f *fastMRI) ReadSamples(a *scan.Acquisition, dst []complex64) error {
	if err := scan.CheckLength(len(dst), f.coils*f.samples); err != nil {
		return err
	}
	values, err := f.slice(a.Slice).values()
	if err != nil {
		return fmt.Errorf("cannot read slice %d of the scan: %w", a.Slice+1, err)
	}
	for i := range dst {
		dst[i] = values[i*f.lines+int(a.Line)]
	}
	return nil
}

func (f *fastMRI) slice(index uint16) *storedSlice {
	const keptValues = 32 << 20
	size := f.coils * f.samples * f.lines
	f.mu.Lock()
	defer f.mu.Unlock()
	found := &storedSlice{index: index}
	if i := slices.IndexFunc(f.recent, func(s *storedSlice) bool { return s.index == index }); i >= 0 {
		found = f.recent[i]
		f.recent = slices.Delete(f.recent, i, i+1)
	} else {
		found.values = sync.OnceValues(func() ([]complex64, error) {
			values := make([]complex64, size)
			return values, f.kspace.Read(int64(index)*int64(size), values)
		})
	}
	f.recent = slices.Insert(f.recent, 0, found)
	f.recent = slices.Delete(f.recent, min(len(f.recent), max(2, min(keptValues/size, runtime.GOMAXPROCS(0)+1))), len(f.recent))
	return found
}

// ReadTrajectory has nothing to read: the lines lie on a grid.
func (f *fastMRI) ReadTrajectory(_ *scan.Acquisition, dst []float32) error {
	return scan.CheckLength(len(dst), 0)
}

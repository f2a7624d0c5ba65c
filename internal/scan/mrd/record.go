package mrd

import (
	"errors"
	"fmt"
	"strings"

	"forge-studio/internal/scan"
	"forge-studio/internal/scan/hdf5"
)

// ISMRMRD counts its flags from 1.
const (
	flagNoise               = 1 << (19 - 1)
	flagCalibration         = 1 << (20 - 1)
	flagCalibrationAndImage = 1 << (21 - 1)
	flagReversed            = 1 << (22 - 1)
	flagPhaseCorrection     = 1 << (24 - 1)
	// flagsAside are navigator (23), feedback (26, 28), dummy (27), coil correction (29) and phase
	// stabilisation (30, 31).
	flagsAside      = 1<<(23-1) | 0x3f<<(26-1)
	flagsCompressed = 0xf << (53 - 1)
)

// maxRecordBytes is far above the 372 to 384 bytes that writers use.
const maxRecordBytes = 4096

// field is a number, or a short array of them, in a record.
type field struct {
	offset int
	*hdf5.Type
}

func (f field) integer(record []byte) int { return int(f.Bits(record[f.offset:]) & 0xffff) }

func (f field) counter(record []byte) uint16 { return uint16(f.integer(record)) }

func (f field) vector(record []byte) (v [3]float32) {
	for i := range v {
		v[i] = float32(f.Number(record[f.offset+i*f.Size:]))
	}
	return v
}

// layout says where the members of a record lie. Writers pad them differently.
type layout struct {
	flags, samples, channels, discardPre, discardPost, centre, encoding, dims, dwell field
	position, read, phaseDir, sliceDir                                               field
	line, partition, average, slice, echo, phase, repetition, set, segment           field
	trajectory, data                                                                 int
}

func newLayout(record *hdf5.Type) (*layout, error) {
	var err error
	find := func(path string, fits func(*hdf5.Type) bool) field {
		f := field{Type: record}
		for name := range strings.SplitSeq(path, ".") {
			if m, ok := f.Member(name); ok {
				f = field{f.offset + m.Offset, m.Type}
			} else if err == nil {
				err = fmt.Errorf("its records have no member %s, which we expected of ISMRMRD acquisitions", path)
			}
		}
		if !fits(f.Type) && err == nil {
			err = fmt.Errorf("the member %s of its records has a type that ISMRMRD does not use", path)
		}
		return f
	}
	integer := func(name string) field {
		return find("head."+name, func(t *hdf5.Type) bool { return t.Class == hdf5.Integer && t.IsNumber() })
	}
	vector := func(name string) field {
		f := find("head."+name, func(t *hdf5.Type) bool {
			return t.Class == hdf5.Array && t.Base.IsNumber() && t.Size >= 3*t.Base.Size
		})
		return field{f.offset, f.Base}
	}
	floats := func(name string) int {
		return find(name, func(t *hdf5.Type) bool { return t.Class == hdf5.VariableLength && t.Base.IsFloat32() }).offset
	}
	l := &layout{
		flags: integer("flags"), samples: integer("number_of_samples"), channels: integer("active_channels"),
		discardPre: integer("discard_pre"), discardPost: integer("discard_post"), centre: integer("center_sample"),
		encoding: integer("encoding_space_ref"), dims: integer("trajectory_dimensions"),
		dwell:    find("head.sample_time_us", (*hdf5.Type).IsNumber),
		position: vector("position"), read: vector("read_dir"), phaseDir: vector("phase_dir"), sliceDir: vector("slice_dir"),
		line: integer("idx.kspace_encode_step_1"), partition: integer("idx.kspace_encode_step_2"),
		average: integer("idx.average"), slice: integer("idx.slice"), echo: integer("idx.contrast"),
		phase: integer("idx.phase"), repetition: integer("idx.repetition"), set: integer("idx.set"),
		segment: integer("idx.segment"), trajectory: floats("traj"), data: floats("data"),
	}
	if record.Size > maxRecordBytes && err == nil {
		err = fmt.Errorf("it claims records of %d bytes, and the limit is %d", record.Size, maxRecordBytes)
	}
	return l, err
}

// decode fills a from a stored record. Location holds the heap collection and index of the
// samples, and then those of the trajectory.
func (l *layout) decode(f *hdf5.File, record []byte, a *scan.Acquisition) error {
	flags := l.flags.Bits(record[l.flags.offset:])
	data, trajectory := f.Ref(record[l.data:]), f.Ref(record[l.trajectory:])
	*a = scan.Acquisition{
		Counters: scan.Counters{
			Line: l.line.counter(record), Partition: l.partition.counter(record), Average: l.average.counter(record),
			Slice: l.slice.counter(record), Echo: l.echo.counter(record), Phase: l.phase.counter(record),
			Repetition: l.repetition.counter(record), Set: l.set.counter(record), Segment: l.segment.counter(record),
		},
		Placement: scan.Placement{
			Position: l.position.vector(record), Read: l.read.vector(record),
			Phase: l.phaseDir.vector(record), Slice: l.sliceDir.vector(record),
		},
		Role:           role(flags),
		Reversed:       flags&flagReversed != 0,
		Channels:       l.channels.integer(record),
		Samples:        l.samples.integer(record),
		CentreSample:   l.centre.integer(record),
		DiscardPre:     l.discardPre.integer(record),
		DiscardPost:    l.discardPost.integer(record),
		TrajectoryDims: l.dims.integer(record),
		DwellUs:        float32(l.dwell.Number(record[l.dwell.offset:])),
		Location:       [4]int64{data.Collection, data.Index, trajectory.Collection, trajectory.Index},
	}
	if data.Count == 0 || a.Channels == 0 || a.Samples == 0 {
		a.Role, a.Channels, a.Samples = 0, 0, 0
		return nil
	}
	if trajectory.Count == 0 {
		a.TrajectoryDims = 0
	}
	switch want := 2 * int64(a.Channels) * int64(a.Samples); {
	case flags&flagsCompressed != 0:
		return errors.New("its samples are compressed in a way that we cannot read")
	case a.Channels > scan.MaxChannels:
		return fmt.Errorf("it claims %d channels, and the limit is %d", a.Channels, scan.MaxChannels)
	case data.Count != want:
		return fmt.Errorf("it holds %d numbers, and its head promises %d", data.Count, want)
	case trajectory.Count < int64(a.TrajectoryDims)*int64(a.Samples):
		return errors.New("its trajectory is shorter than its samples")
	case 4*(data.Count+trajectory.Count) > f.Size():
		return errors.New("it claims more samples than the file can hold")
	}
	return nil
}

func role(flags uint64) scan.Role {
	calibrationOnly := flags&(flagCalibration|flagCalibrationAndImage) == flagCalibration
	switch {
	case flags&flagNoise != 0:
		return scan.Noise
	case flags&flagPhaseCorrection != 0 && !calibrationOnly:
		return scan.PhaseCorrection
	case flags&(flagsAside|flagPhaseCorrection) != 0:
		return 0
	case calibrationOnly:
		return scan.Calibration
	case flags&flagCalibrationAndImage != 0:
		return scan.Imaging | scan.Calibration
	}
	return scan.Imaging
}

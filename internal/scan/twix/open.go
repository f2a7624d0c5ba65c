package twix

import (
	"cmp"
	"context"
	"errors"

	"forge-studio/internal/scan"
)

// pulseqSurvey is how many records are looked at to learn the size of a Pulseq scan.
const pulseqSurvey = 20000

// Open reads the header of one measurement, and the heads of its first records.
func Open(file scan.File, size int64, opts scan.Options) (*scan.Scan, error) {
	layout, measurements, err := readDirectory(file, size)
	if err != nil {
		return nil, err
	}
	chosen, err := opts.Choose(len(measurements))
	if err != nil {
		return nil, err
	}
	buffers, err := measurements[chosen].readBuffers(file)
	if err != nil {
		return nil, err
	}
	p := newProtocol(buffers)
	h := p.header()
	s := &source{
		file: file, layout: layout, measurement: measurements[chosen], earlier: measurements[:chosen],
		dwellUs: float32(p.number("sRXSPEC.alDwellTime[0]") / 1000),
	}
	room, err := s.survey(&h)
	if err != nil {
		return nil, err
	}
	s.centreLine, s.centrePartition = h.CentreLine, h.CentrePartition
	s.plan = p.plan(&h)
	h.Filled = s.plan.exact && scan.Fills(float64(room), float64(s.plan.lines))

	measurements[chosen].protocol = cmp.Or(measurements[chosen].protocol, h.Protocol)
	h.Measurement, h.Protocol = chosen+1, cmp.Or(h.Protocol, measurements[chosen].protocol)
	for _, m := range measurements {
		h.Measurements = append(h.Measurements, scan.Measurement{Protocol: m.protocol, Bytes: max(m.end-m.start, 0)})
	}
	if err := h.CheckLimits(); err != nil {
		return nil, err
	}
	return &scan.Scan{Header: h, Source: s}, nil
}

// survey fills in what only the records know, and returns how many lines the rest of the
// measurement has room for.
func (s *source) survey(h *scan.Header) (room int64, err error) {
	w := s.walk(s.measurement)
	var first record
	for !first.Is(scan.Imaging) && w.next(context.Background()) {
		first = w.record
	}
	switch {
	case w.err != nil:
		return 0, w.err
	case first.Channels == 0 && w.finished:
		return 0, errors.New("it is a Siemens TWIX measurement without any lines, and we expected k-space")
	case first.Channels == 0:
		return 0, errors.New("it is an incomplete Siemens TWIX file that ends before its first line; copy it again")
	}
	if len(s.earlier) > 0 {
		s.channelIDs = s.idsOf(&first.Acquisition)
	}
	room = (w.end-w.at)/first.bytes + 1
	if h.Unreliable || h.Recon.Matrix[0] == 0 || h.Recon.Matrix[1] == 0 {
		h.Unreliable = true
		sizeFromRecords(h, &first, w)
	}
	h.Channels, h.CentreLine, h.CentrePartition = first.Channels, cmp.Or(first.centreLine, -1), 0
	if h.Encoded.Matrix[2] > 1 {
		h.CentrePartition = cmp.Or(first.centrePartition, -1)
	}
	return room, w.err
}

func sizeFromRecords(h *scan.Header, first *record, w *walker) {
	top := first.Counters
	for n := 0; n < pulseqSurvey && w.next(context.Background()); n++ {
		if w.Is(scan.Imaging) {
			top = scan.Counters{
				Line: max(top.Line, w.Line), Partition: max(top.Partition, w.Partition), Slice: max(top.Slice, w.Slice),
				Average: max(top.Average, w.Average), Echo: max(top.Echo, w.Echo), Phase: max(top.Phase, w.Phase),
				Repetition: max(top.Repetition, w.Repetition), Set: max(top.Set, w.Set),
			}
		}
	}
	oversampling := 1.0
	if h.Recon.Matrix[0] > 0 {
		oversampling = float64(h.Encoded.Matrix[0]) / float64(h.Recon.Matrix[0])
	}
	h.Encoded.Matrix = [3]int{first.Samples, int(top.Line) + 1, int(top.Partition) + 1}
	h.Recon.Matrix = h.Encoded.Matrix
	h.Recon.Matrix[0] = max(whole(float64(first.Samples)/oversampling), 1)
	h.Slices, h.Averages, h.Echoes = int(top.Slice)+1, int(top.Average)+1, int(top.Echo)+1
	h.Phases, h.Repetitions, h.Sets = int(top.Phase)+1, int(top.Repetition)+1, int(top.Set)+1
}

package phantom

import (
	"context"
	"math/rand/v2"
	"slices"

	"forge-studio/internal/scan"
)

// Record is an acquisition with its data. Samples is filled in when it is listed.
type Record struct {
	scan.Acquisition
	Data       []complex64
	Trajectory []float32
}

// Scan is a scan.Source that a test can change freely.
type Scan struct {
	Header  scan.Header
	Records []Record
	Arrays  map[string][]complex64
}

// Axial is the placement of all simulated records.
func Axial() scan.Placement {
	return scan.Placement{Read: [3]float32{1, 0, 0}, Phase: [3]float32{0, 1, 0}, Slice: [3]float32{0, 0, 1}}
}

// Cartesian acquires the lines to which role gives one; a nil role takes all. k counts from the centre.
func (p *Phantom) Cartesian(role func(ky, kz int) scan.Role) *Scan {
	s := &Scan{Header: p.Header()}
	var kx []float64
	for x := range p.Shape[0] {
		kx = append(kx, float64(x-p.Shape[0]/2))
	}
	for z := range p.Shape[2] {
		for y := range p.Shape[1] {
			a := scan.Acquisition{Role: scan.Imaging, Placement: Axial(), Channels: len(p.Maps), CentreSample: p.Shape[0] / 2}
			a.Line, a.Partition = uint16(y), uint16(z)
			ky, kz := y-p.Shape[1]/2, z-p.Shape[2]/2
			if role != nil {
				a.Role = role(ky, kz)
			}
			if a.Role != 0 {
				s.Records = append(s.Records, Record{Acquisition: a, Data: p.Line(kx, float64(ky), float64(kz))})
			}
		}
	}
	return s
}

// Along acquires one record for each list of points, with a trajectory of dims columns.
func (p *Phantom) Along(shots [][][4]float64, dims int) *Scan {
	s := &Scan{Header: p.Header()}
	s.Header.Trajectory = "other"
	for shot, points := range shots {
		r := Record{Acquisition: scan.Acquisition{Role: scan.Imaging, Placement: Axial(), Channels: len(p.Maps), TrajectoryDims: dims}, Data: p.Readout(points)}
		r.Line = uint16(shot)
		for _, point := range points {
			for _, value := range point[:dims] {
				r.Trajectory = append(r.Trajectory, float32(value))
			}
		}
		s.Records = append(s.Records, r)
	}
	return s
}

// Edit changes each record.
func (s *Scan) Edit(change func(*Record)) *Scan {
	for i := range s.Records {
		change(&s.Records[i])
	}
	return s
}

// Clone copies the records, with their samples.
func (s *Scan) Clone() *Scan {
	clone := &Scan{s.Header, slices.Clone(s.Records), s.Arrays}
	return clone.Edit(func(r *Record) { r.Data, r.Trajectory = slices.Clone(r.Data), slices.Clone(r.Trajectory) })
}

// Append adds the records of other.
func (s *Scan) Append(other *Scan) *Scan {
	s.Records = append(s.Records, other.Records...)
	return s
}

// AddNoise adds the same noise each time, of the given deviation in each part of a sample.
func (s *Scan) AddNoise(deviation float64) *Scan {
	rng := rand.New(rand.NewPCG(7, 0))
	return s.Edit(func(r *Record) {
		for i := range r.Data {
			r.Data[i] += complex64(complex(deviation*rng.NormFloat64(), deviation*rng.NormFloat64()))
		}
	})
}

// Open returns the scan as a reader would.
func (s *Scan) Open() *scan.Scan { return &scan.Scan{Path: "phantom", Header: s.Header, Source: s} }

// Acquisitions implements scan.Source.
func (s *Scan) Acquisitions(context.Context) ([]scan.Acquisition, error) {
	list := make([]scan.Acquisition, len(s.Records))
	for i, r := range s.Records {
		list[i] = r.Acquisition
		list[i].Samples, list[i].Location[0] = len(r.Data)/max(1, r.Channels), int64(i)
	}
	return list, nil
}

// ReadSamples implements scan.Source.
func (s *Scan) ReadSamples(a *scan.Acquisition, dst []complex64) error {
	return scan.CheckLength(len(dst), copy(dst, s.Records[a.Location[0]].Data))
}

// ReadTrajectory implements scan.Source.
func (s *Scan) ReadTrajectory(a *scan.Acquisition, dst []float32) error {
	return scan.CheckLength(len(dst), copy(dst, s.Records[a.Location[0]].Trajectory))
}

// Array implements scan.Source.
func (s *Scan) Array(name string) (scan.Array, error) {
	if values, ok := s.Arrays[name]; ok {
		return array(values), nil
	}
	return nil, nil
}

// Warnings implements scan.Source.
func (s *Scan) Warnings() []string { return nil }

// Close implements scan.Source.
func (s *Scan) Close() error { return nil }

type array []complex64

func (a array) Len() int64 { return int64(len(a)) }

func (a array) Read(offset int64, dst []complex64) error {
	return scan.CheckLength(len(dst), copy(dst, a[offset:]))
}

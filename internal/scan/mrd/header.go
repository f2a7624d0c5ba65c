package mrd

import (
	"cmp"
	"slices"
	"strings"

	"forge-studio/internal/scan"
)

// header describes the scan under one of its encodings. Channels are in the records.
func (c *container) header(doc *document, e *encoding) scan.Header {
	// A file that was prepared with its own maps is used as it is stored.
	prepared := slices.ContainsFunc([]string{"SENSEMap", "FieldMap", "PhaseMaps"}, c.group.Has)
	h := scan.Header{
		Format:          scan.ISMRMRD,
		Vendor:          strings.TrimSpace(doc.Vendor),
		Model:           strings.TrimSpace(doc.Model),
		Protocol:        strings.TrimSpace(doc.Protocol),
		Sequence:        strings.TrimSpace(cmp.Or(doc.Sequence, doc.SequenceType)),
		FieldStrengthT:  float64(doc.FieldT),
		FrequencyHz:     float64(doc.FrequencyHz),
		RepetitionMs:    first(doc.TR),
		InversionMs:     first(doc.TI),
		FlipDeg:         first(doc.Flip),
		Trajectory:      cmp.Or(strings.ToLower(strings.TrimSpace(e.Trajectory)), "cartesian"),
		CentreLine:      e.Line.centre(),
		CentrePartition: e.Partition.centre(),
		Conjugated:      strings.Contains(strings.ToLower(doc.Vendor), "siemens") && !prepared,
		Acceleration:    [2]int{max(e.LineStep.count(), 1), max(e.PartitionStep.count(), 1)},
		Ramp:            e.ramp(),
		Slices:          e.Slice.count(),
		Repetitions:     e.Repetition.count(),
		Phases:          e.Phase.count(),
		Echoes:          e.Contrast.count(),
		Sets:            e.Set.count(),
		Averages:        e.Average.count(),
		Subject:         doc.subject(),
	}
	for _, te := range doc.TE {
		h.EchoMs = append(h.EchoMs, float64(te))
	}
	if h.Trajectory != "cartesian" && h.Trajectory != "epi" {
		h.Shots = e.Line.count()
	}
	h.Encoded, h.Recon = c.space(e.Encoded), c.space(e.Recon)
	if h.Recon.Matrix[0] == 0 || h.Recon.Matrix[1] == 0 {
		h.Recon = h.Encoded
	}
	// The Siemens converter gives some 2-D scans two partitions.
	if h.Encoded.Matrix[2] == 2 && h.Recon.Matrix[2] == 1 && e.Partition.Maximum == 0 {
		h.Encoded.Matrix[2], h.Encoded.FOVmm[2] = 1, h.Recon.FOVmm[2]
	}
	if h.Encoded.Matrix[2] == 1 {
		h.CentrePartition = 0
	}
	return h
}

func (c *container) space(s space) scan.Space {
	out := scan.Space{Matrix: [3]int{s.Matrix.X.count(), s.Matrix.Y.count(), max(s.Matrix.Z.count(), 1)}}
	metres := s.FOV.X > 0 && s.FOV.X < 1 && s.FOV.Y < 1 // as KomaMRI writes it
	if metres {
		c.Warn("The field of view is under 1 mm, so it was taken to be in metres.")
	}
	for axis, fov := range []number{s.FOV.X, s.FOV.Y, s.FOV.Z} {
		if out.FOVmm[axis] = max(float64(fov), 0); metres && fov < 1 {
			out.FOVmm[axis] *= 1000
		}
	}
	return out
}

// centre is -1 for 0, which writers leave where they do not know it.
func (l limit) centre() int { return cmp.Or(l.Centre.count(), -1) }
func (l limit) count() int  { return max(l.Maximum.count()-l.Minimum.count(), 0) + 1 }

// lines is how many lines the limits have room for.
func (e *encoding) lines() float64 {
	lines := 1.0
	for _, l := range []limit{e.Line, e.Partition, e.Average, e.Slice, e.Contrast, e.Phase, e.Repetition, e.Set} {
		lines *= float64(l.count())
	}
	return lines
}

// ramp reads the trapezoid that the Siemens converter describes for EPI.
func (e *encoding) ramp() *scan.Ramp {
	values := map[string]float64{}
	for _, p := range slices.Concat(e.Integers, e.Reals) {
		values[p.Name] = float64(p.Value)
	}
	ramp := &scan.Ramp{
		RampUp: values["rampUpTime"], FlatTop: values["flatTopTime"], RampDown: values["rampDownTime"],
		Delay: values["acqDelayTime"], Duration: values["dwellTime"] * values["numSamples"],
	}
	if ramp.RampUp <= 0 || ramp.Duration <= 0 {
		return nil
	}
	return ramp
}

func (doc *document) subject() scan.Subject {
	digits := func(text string, n int) string {
		text = strings.NewReplacer("-", "", ":", "").Replace(strings.TrimSpace(text))
		return text[:min(len(text), n)]
	}
	trim := strings.TrimSpace
	return scan.Subject{
		Name: trim(doc.Name), ID: trim(doc.ID), BirthDate: digits(doc.BirthDate, 8), Sex: trim(doc.Sex),
		WeightKg: float64(doc.WeightKg), Position: trim(doc.Position), Institution: trim(doc.Institution),
		StudyUID: trim(doc.StudyUID), StudyDate: digits(doc.StudyDate, 8), StudyTime: digits(doc.StudyTime, 6),
		FrameUID: trim(doc.FrameUID),
	}
}

func first(values []number) float64 {
	if len(values) == 0 {
		return 0
	}
	return float64(values[0])
}

package engine

import (
	"math"
	"slices"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/recon/kspace"
)

// sidecar holds acquisition values under their BIDS names, in its units: seconds, MHz and mm.
// Nothing about the patient belongs here.
type sidecar struct {
	Modality                          string
	Manufacturer                      string  `json:",omitempty"`
	ManufacturersModelName            string  `json:",omitempty"`
	SoftwareVersions                  string  `json:",omitempty"`
	MagneticFieldStrength             float64 `json:",omitempty"`
	ImagingFrequency                  float64 `json:",omitempty"`
	ProtocolName                      string  `json:",omitempty"`
	PulseSequenceDetails              string  `json:",omitempty"`
	MRAcquisitionType                 string
	RepetitionTime                    float64 `json:",omitempty"`
	EchoTime                          any     `json:",omitempty"` // one time, or one for each frame
	InversionTime                     float64 `json:",omitempty"`
	FlipAngle                         float64 `json:",omitempty"`
	SliceThickness                    float64
	SpacingBetweenSlices              float64 `json:",omitempty"`
	ParallelReductionFactorInPlane    int     `json:",omitempty"`
	ParallelReductionFactorOutOfPlane int     `json:",omitempty"`
	NumberReceiveCoilActiveElements   int
	ReconstructionMethod              string
	ConversionSoftware                string
}

// stated rounds away the noise of unit conversion, and turns what is not a positive number into 0.
func stated(value float64) float64 {
	if !(value > 0 && value < 1e9) {
		return 0
	}
	return math.Round(value*1e6) / 1e6
}

func writeSidecar(path string, l *kspace.Layout, method string) error {
	h := &l.Scan.Header
	s := sidecar{
		Modality: "MR", Manufacturer: h.Vendor, ManufacturersModelName: h.Model, SoftwareVersions: h.Software,
		MagneticFieldStrength: stated(h.FieldStrengthT), ProtocolName: h.Protocol, PulseSequenceDetails: h.Sequence,
		MRAcquisitionType: "2D", RepetitionTime: stated(h.RepetitionMs / 1000), EchoTime: echoTimes(l),
		InversionTime: stated(h.InversionMs / 1000), FlipAngle: stated(h.FlipDeg), SliceThickness: stated(l.Axes[2].VoxelMM),
		NumberReceiveCoilActiveElements: l.Channels, ReconstructionMethod: method, ConversionSoftware: "FORGE Studio",
	}
	const highestMHz = 2000 // simulators leave rubbish here
	if mhz := stated(h.FrequencyHz / 1e6); mhz > 0.001 && mhz < highestMHz {
		s.ImagingFrequency = mhz
	}
	if l.Axes[2].Grid > 1 {
		s.MRAcquisitionType = "3D"
	} else if len(l.Slices) > 1 {
		s.SpacingBetweenSlices = math.Round(l.Affine.Spacing(2)*1e4) / 1e4
	}
	if h.Acceleration[0] > 1 {
		s.ParallelReductionFactorInPlane = h.Acceleration[0]
	}
	if h.Acceleration[1] > 1 {
		s.ParallelReductionFactorOutOfPlane = h.Acceleration[1]
	}
	return atomicfile.WriteJSON(path, s)
}

func echoTimes(l *kspace.Layout) any {
	var times []float64
	for _, frame := range l.Frames {
		known := l.Scan.Header.EchoMs
		if int(frame.Echo) >= len(known) || stated(known[frame.Echo]) == 0 {
			return nil
		}
		times = append(times, stated(known[frame.Echo]/1000))
	}
	if slices.Min(times) == slices.Max(times) {
		return times[0]
	}
	return times
}

// frameSeconds is the repetition time where that is the time between frames: in a series of EPI volumes.
func frameSeconds(l *kspace.Layout) float64 {
	h, last := &l.Scan.Header, l.Frames[len(l.Frames)-1]
	if len(l.Frames) == 1 || last != (kspace.Frame{Repetition: last.Repetition}) || h.Ramp == nil && h.Trajectory != "epi" {
		return 0
	}
	return stated(h.RepetitionMs / 1000)
}

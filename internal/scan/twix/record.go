package twix

import (
	"math"

	"forge-studio/internal/scan"
)

// layout says where the fields of a record lie. A VB record is a head and samples for each
// channel; a VD record is one head, and then a short head and samples for each channel.
type layout struct {
	headBytes, prefixBytes, channelHeadBytes int64
	flagsAt, placeAt                         int
}

var (
	layoutVB = layout{headBytes: 128, channelHeadBytes: 128, flagsAt: 20, placeAt: 96}
	layoutVD = layout{headBytes: 192, prefixBytes: 192, channelHeadBytes: 32, flagsAt: 40, placeAt: 100}
)

// The bits of a record's flags.
const (
	flagEnd             = 1 << 0
	flagRTFeedback      = 1 << 1
	flagHPFeedback      = 1 << 2
	flagSync            = 1 << 5
	flagLastInScan      = 1 << 11
	flagStabiliseRef    = 1 << 14
	flagStabilise       = 1 << 15
	flagPhaseCorrection = 1 << 21
	flagReference       = 1 << 22
	flagRefAndImage     = 1 << 23
	flagReflect         = 1 << 24
	flagNoise           = 1 << 25
)

// record is the head of one readout, with what the Acquisition has no place for.
type record struct {
	scan.Acquisition
	flags                       uint64
	bytes                       int64
	centreLine, centrePartition int
}

func (l *layout) decode(head []byte, offset int64, r *record) {
	body := head[l.flagsAt:]
	short := func(at int) uint16 { return le.Uint16(body[at:]) }
	r.flags = le.Uint64(body)
	r.Acquisition = scan.Acquisition{
		Counters: scan.Counters{
			Line: short(12), Average: short(14), Slice: short(16), Partition: short(18), Echo: short(20),
			Phase: short(22), Repetition: short(24), Set: short(26), Segment: short(28),
		},
		Placement:    placement(head[l.placeAt:]),
		Role:         role(r.flags),
		Reversed:     r.flags&flagReflect != 0,
		Samples:      int(short(8)),
		Channels:     int(short(10)),
		DiscardPre:   int(short(40)),
		DiscardPost:  int(short(42)),
		CentreSample: int(short(44)),
		Location:     [4]int64{offset + l.prefixBytes + l.channelHeadBytes},
	}
	r.centreLine, r.centrePartition = int(short(56)), int(short(58))
	// The stored length is right only for physiology packets, and has flags in its top bits.
	if r.bytes = int64(le.Uint32(head) & (1<<25 - 1)); r.flags&flagSync == 0 {
		r.bytes = l.prefixBytes + int64(r.Channels)*(l.channelHeadBytes+8*int64(r.Samples))
	}
}

func role(flags uint64) scan.Role {
	referenceOnly := flags&(flagReference|flagRefAndImage) == flagReference
	switch {
	case flags&flagNoise != 0:
		return scan.Noise
	case flags&flagPhaseCorrection != 0 && !referenceOnly:
		return scan.PhaseCorrection
	case flags&(flagRTFeedback|flagHPFeedback|flagStabiliseRef|flagStabilise|flagPhaseCorrection) != 0:
		return 0
	case referenceOnly:
		return scan.Calibration
	case flags&flagRefAndImage != 0:
		return scan.Imaging | scan.Calibration
	}
	return scan.Imaging
}

// placement reads a position and a quaternion (w, x, y, z), whose rotation matrix has the phase,
// read and slice directions as its columns.
func placement(raw []byte) (p scan.Placement) {
	var v [7]float32
	for i := range v {
		v[i] = math.Float32frombits(le.Uint32(raw[4*i:]))
	}
	p.Position = [3]float32(v[:3])
	w, x, y, z := float64(v[3]), float64(v[4]), float64(v[5]), float64(v[6])
	norm := w*w + x*x + y*y + z*z
	if !(norm > 0.5 && norm < 2) {
		return p
	}
	unit := func(a, b, c float64) [3]float32 {
		return [3]float32{float32(a / norm), float32(b / norm), float32(c / norm)}
	}
	p.Phase = unit(w*w+x*x-y*y-z*z, 2*(x*y+w*z), 2*(x*z-w*y))
	p.Read = unit(2*(x*y-w*z), w*w-x*x+y*y-z*z, 2*(y*z+w*x))
	p.Slice = unit(2*(x*z+w*y), 2*(y*z-w*x), w*w-x*x-y*y+z*z)
	return p
}

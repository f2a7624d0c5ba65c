package kspace

import (
	"math"
	"math/cmplx"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
	"forge-studio/internal/scan"
)

// area is the integral of a trapezoid of height 1, up to time t.
func area(r *scan.Ramp, t float64) float64 {
	up, down := min(t, r.RampUp), min(t-r.RampUp-r.FlatTop, r.RampDown)
	sum := max(0, min(t-r.RampUp, r.FlatTop))
	if up > 0 {
		sum += up * up / (2 * r.RampUp)
	}
	if down > 0 {
		sum += down - down*down/(2*r.RampDown)
	}
	return sum
}

// regridder returns the matrix that takes samples on a trapezoid to the cropped image line. It is
// the least-squares inverse of their DFT, with the gain of an FFT of x.Grid points.
func regridder(t *team.Team, ramp *scan.Ramp, samples int, x Axis) *linalg.Matrix {
	start, stop := area(ramp, ramp.Delay), area(ramp, ramp.Delay+ramp.Duration)
	points := min(samples, x.Grid)
	encoding := linalg.New(samples, x.Grid)
	for n := range samples {
		share := float64(n) / float64(max(1, samples-1))
		if stop > start {
			share = (area(ramp, ramp.Delay+ramp.Duration*share) - start) / (stop - start)
		}
		k := share*float64(points-1) - float64(points/2)
		for i := range x.Grid {
			encoding.Row(n)[i] = kernel.Phasor(-2 * math.Pi * k * float64(i-x.Grid/2) / float64(x.Grid))
		}
	}
	wanted := linalg.Identity(x.Grid).Span(x.Grid/2-x.Size/2, x.Grid/2-x.Size/2+x.Size)
	kernel.Scale(wanted.Data, float32(x.Grid), wanted.Data)
	return linalg.Fit(t, wanted, encoding, 1e-3)
}

// ghost returns half the phase by which forward lines lead reversed ones along the readout, fitted
// as a straight line to the navigators (Ahn and Cho, IEEE TMI 6:32, 1987), or nil for no correction.
func (r *Reader) ghost(lines Lines) ([]complex64, error) {
	ways := make([]records, 2)
	for _, a := range lines.navigators {
		if a.Reversed {
			ways[1] = append(ways[1], a)
		} else {
			ways[0] = append(ways[0], a)
		}
	}
	if ways[0] == nil || ways[1] == nil || !slices.ContainsFunc(lines.records, func(list records) bool { return list[0].Reversed }) {
		return nil, nil
	}
	h, err := r.Hybrid(Lines{Positions: make([]Position, 2), records: ways}, nil)
	if err != nil {
		return nil, err
	}
	lead := make([]complex64, Slabs(h.Width)*lanes)
	forward, reversed := slices.Clone(lead), slices.Clone(lead)
	for coil := range h.Coils {
		h.Line(forward, coil, 0)
		h.Line(reversed, coil, 1)
		kernel.MulConjAdd(lead, reversed, forward)
	}
	kernel.Scale(lead, float32(1/math.Sqrt(max(kernel.Energy(lead), 1e-30))), lead)
	slope := cmplx.Phase(kernel.Dot(lead[:len(lead)-1], lead[1:]))
	half := make([]complex64, h.Width)
	for x := range half {
		half[x] = kernel.Phasor(slope * float64(x-h.Width/2))
	}
	offset := cmplx.Phase(kernel.Dot(half, lead))
	for x := range half {
		half[x] = kernel.Phasor((offset + slope*float64(x-h.Width/2)) / 2)
	}
	return half, nil
}

// onRamps reports whether the lines of an EPI scan are EPI too: its calibration may be a plain
// gradient echo, whose lines all run forward.
func (s Lines) onRamps() bool {
	return slices.ContainsFunc(s.records, func(list records) bool { return list[0].Reversed || list[0].Is(scan.Imaging) })
}

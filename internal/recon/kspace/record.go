package kspace

import (
	"errors"
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
	"forge-studio/internal/scan"
)

// read returns the samples of a record, channel by channel, in the space of buffer. Those that are
// not finite become zero.
func (l *Layout) read(a *scan.Acquisition, buffer []complex64) ([]complex64, error) {
	buffer = memory.Grow(buffer, a.Channels*a.Samples)
	if err := l.Scan.ReadSamples(a, buffer); err != nil {
		return nil, err
	}
	if kernel.Energy(buffer) <= math.MaxFloat64 {
		return buffer, nil
	}
	for i, x := range buffer {
		if !(math.Abs(float64(real(x)))+math.Abs(float64(imag(x))) <= math.MaxFloat64) {
			buffer[i] = 0
			l.Warn("Some samples are NaN or infinite, and were taken as zero.")
		}
	}
	return buffer, nil
}

// condition sets dst to src times weight and the gain, in the usual sign convention.
func (l *Layout) condition(dst, src []complex64, weight float32) {
	re, im := weight*l.Gain, weight*l.Gain
	if l.Scan.Header.Conjugated {
		im = -im
	}
	kernel.ScaleParts(dst, re, im, src)
}

// findGain looks at a few records, spread over the scan.
func (l *Layout) findGain() (err error) {
	var buffer []complex64
	var peak float64
	for _, a := range l.probes(16) {
		if buffer, err = l.read(a, buffer); err != nil {
			return err
		}
		for _, x := range buffer {
			if size := math.Abs(float64(real(x))) + math.Abs(float64(imag(x))); size > peak {
				peak = size
			}
		}
	}
	_, exponent := math.Frexp(peak)
	l.Gain = float32(math.Ldexp(1, -max(-110, min(exponent, 110))))
	return nil
}

// Whitener returns the mix of channels that makes their noise equal and independent, at the same
// mean level, or nil where the scan has too few noise samples to tell.
func (l *Layout) Whitener(t *team.Team) (*linalg.Matrix, error) {
	const enough = 1 << 15
	count, used := 0, 0
	for ; used < len(l.noise) && count < enough; used++ {
		count += usable(l.noise[used])
	}
	if l.Channels == 1 || count < 4*l.Channels {
		return nil, nil
	}
	noise := linalg.New(l.Channels, count)
	if err := l.concatenate(noise, l.noise[:used]); err != nil {
		return nil, err
	}
	covariance := linalg.Covariance(t, noise)
	live := 0 // a dead channel has no say in the level
	for c := range l.Channels {
		if covariance.Row(c)[c] != 0 {
			live++
		}
	}
	level := covariance.MeanDiagonal() * float64(l.Channels) / float64(max(1, live))
	if !(level > 1e-30 && level < math.MaxFloat32) {
		return nil, nil
	}
	whitener := linalg.InverseRoot(covariance, 0)
	kernel.Scale(whitener.Data, float32(math.Sqrt(level)), whitener.Data)
	return whitener, nil
}

// concatenate fills each row of dst with one channel's usable samples of all the records.
func (l *Layout) concatenate(dst *linalg.Matrix, list records) (err error) {
	var buffer []complex64
	at := 0
	for _, a := range list {
		if buffer, err = l.read(a, buffer); err != nil {
			return err
		}
		for c := range a.Channels {
			l.condition(dst.Row(c)[at:][:usable(a)], buffer[c*a.Samples+a.DiscardPre:], 1)
		}
		at += usable(a)
	}
	return nil
}

// readout returns which samples of a line count, once it runs forward, and the index of k = 0.
func (l *Layout) readout(a *scan.Acquisition) (first, end, centre int) {
	first, end, centre = a.DiscardPre, a.Samples-a.DiscardPost, a.CentreSample
	if a.Reversed {
		first, end = a.DiscardPost, a.Samples-a.DiscardPre
	}
	if h := &l.Scan.Header; centre <= first || centre >= end || h.Unreliable || h.Ramp != nil {
		centre = (first + end) / 2
	}
	return first, end, centre
}

func reverseChannels(a *scan.Acquisition, samples []complex64) {
	for channel := range slices.Chunk(samples, a.Samples) {
		slices.Reverse(channel)
	}
}

// ErrNoSignal says that there is nothing to make an image of.
var ErrNoSignal = errors.New("all samples of the scan are zero; check that the receiver was on and that the file was exported with its data")

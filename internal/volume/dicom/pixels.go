package dicom

import (
	"fmt"
	"math"

	"forge-studio/internal/volume"
)

// tinyPeak is the brightest value below which viewers cannot set a window. Raw scanner units are
// far below it.
const tinyPeak = 0.1

// quantiser turns voxels into 16-bit pixels, with one scale for the whole series.
type quantiser struct {
	// step is the value of one pixel unit, before the gain that lifts a tiny image.
	step, gain float64
	signed     bool
}

func newQuantiser(voxels []float32) quantiser {
	q, peak, whole := quantiser{step: 1, gain: 1}, 0.0, true
	for _, voxel := range voxels {
		if value := finite(voxel); value != 0 {
			peak, whole, q.signed = max(peak, math.Abs(value)), whole && value == math.Trunc(value), q.signed || value < 0
		}
	}
	if !whole || peak > math.MaxInt16 {
		q.step = peak / math.MaxInt16
	}
	if peak > 0 && peak < tinyPeak {
		q.gain = math.Pow10(3 - int(math.Floor(math.Log10(peak))))
	}
	return q
}

func finite(voxel float32) float64 {
	if value := float64(voxel); math.Abs(value) <= math.MaxFloat32 {
		return value
	}
	return 0
}

func (q quantiser) pixel(voxel float32) int16 { return int16(math.Round(finite(voxel) / q.step)) }

func (q quantiser) addTo(d dataset, voxels []float32) {
	d.integer(samplesPerPixel, 1)
	d.text(photometric, "MONOCHROME2")
	d.integer(bitsAllocated, 16)
	d.integer(bitsStored, 16)
	d.integer(highBit, 15)
	if d.integer(pixelRepresentation, 0); q.signed {
		d.integer(pixelRepresentation, 1)
	}
	d.decimals(rescaleIntercept, 0)
	d.decimals(rescaleSlope, q.step*q.gain)
	d.text(rescaleType, "US")

	low, high := volume.Window(voxels)
	d.decimals(windowCentre, (low+high)/2*q.gain)
	d.decimals(windowWidth, (high-low)*q.gain)
	if (high-low)*q.gain < 256 { // the default function takes 1 off the width
		d.text(windowFunction, "LINEAR_EXACT")
	}
	derivation := "Made by " + software + " for research, not for diagnosis."
	if q.gain != 1 {
		derivation += fmt.Sprintf(" Values were multiplied by %g.", q.gain)
	}
	d.text(derivationDescription, derivation)
}

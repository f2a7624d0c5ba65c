package nufft

import (
	"math"
	"sync"

	"forge-studio/internal/recon/kernel"
)

const (
	taps = kernel.Taps
	// offsets is how finely a sample is placed between two grid cells. The phase at the edge of
	// the image is then off by 2e-4 radians at most.
	offsets = 4096
	// beta shapes the Kaiser-Bessel window for twofold oversampling (Beatty et al., IEEE TMI 24:799, 2005).
	beta = 13.855
)

// besselI0 takes the square of half the argument.
func besselI0(quarterSquare float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= quarterSquare / (k * k)
		sum += term
	}
	return sum
}

// spectrum is the Fourier transform of the window, at a frequency in cycles per grid cell.
func spectrum(frequency float64) float64 {
	angle := math.Pi * taps * frequency
	root := math.Sqrt(beta*beta - angle*angle)
	return taps * math.Sinh(root) / root
}

// windows holds the weights for each offset, scaled so that the window's integral is 1.
var windows = sync.OnceValue(func() *[offsets]kernel.Window {
	var table [offsets]kernel.Window
	area := spectrum(0)
	for offset := range offsets / 2 {
		for tap := range taps {
			u := (float64(tap-(taps/2-1)) - (float64(offset)+0.5)/offsets) / (taps / 2)
			weight := float32(besselI0(beta*beta*(1-u*u)/4) / area)
			table[offset][tap], table[offsets-1-offset][taps-1-tap] = weight, weight
		}
	}
	return &table
})

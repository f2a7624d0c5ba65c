package linop

import (
	"math"
	"slices"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// Interpolator is a way of blending time segments (Sutton et al., IEEE TMI 22:178, 2003).
type Interpolator string

// The interpolators, by their names in FORGE.
const (
	Hanning   Interpolator = "hanning" // between the two nearest segments
	MinMax    Interpolator = "minmax"  // least squares over all frequencies of the field map
	Histogram Interpolator = "histo"   // the same, over a coarse histogram of them
)

// Segments approximate exp(-i·field(r)·t) as the sum over l of Weights[l](t)·Images[l](r).
type Segments struct{ Images, Weights *linalg.Matrix }

// EnoughSegments is how many segments MinMax needs for an error of about 0.1%. Hanning needs
// several times as many. field is in radians per second.
func EnoughSegments(field, seconds []float32) int {
	turns := float64(slices.Max(field)-slices.Min(field)) * float64(slices.Max(seconds)-slices.Min(seconds)) / (2 * math.Pi)
	return int(min(math.Ceil(1.1*turns), 1e6)) + 4
}

// NewSegments spreads count segments, at least 2, evenly over the times of the samples.
func NewSegments(t *team.Team, field, seconds []float32, count int, kind Interpolator) *Segments {
	start := float64(slices.Min(seconds))
	step := max(float64(slices.Max(seconds))-start, 1e-9) / float64(count-1)
	centre := float64(slices.Min(field)+slices.Max(field)) / 2
	s := &Segments{linalg.New(count, len(field)), linalg.New(count, len(seconds))}

	// The weights change slowly once the centre frequency is taken out, so a table will do.
	const entriesPerSegment = 128
	table := linalg.New((count-1)*entriesPerSegment+2, count)
	if kind == Hanning {
		for i := range table.Rows {
			for l := range count {
				distance := min(1, math.Abs(float64(i)/entriesPerSegment-float64(l)))
				table.Row(i)[l] = complex(float32(1+math.Cos(math.Pi*distance))/2, 0)
			}
		}
	} else {
		bins := 16 * count
		if kind == Histogram {
			bins = 4 * count
		}
		frequencies, shares := histogram(field, bins)
		evolution := func(rows int, interval float64) *linalg.Matrix {
			m := linalg.New(rows, bins)
			t.Run(rows, func(_, i int) {
				for b, frequency := range frequencies {
					m.Row(i)[b] = kernel.Scaled(shares[b], kernel.Phasor(-(frequency-centre)*interval*float64(i)))
				}
			})
			return m
		}
		table = linalg.Fit(t, evolution(table.Rows, step/entriesPerSegment), evolution(count, step), 2e-6)
	}
	carrier := make([]complex64, len(seconds))
	for i, time := range seconds {
		carrier[i] = kernel.Phasor(-centre * float64(time))
	}
	t.Run(count, func(_, l int) {
		for i, frequency := range field {
			s.Images.Row(l)[i] = kernel.Phasor(-(float64(frequency) - centre) * (start + step*float64(l)))
		}
		for i, time := range seconds {
			whole, part := math.Modf((float64(time) - start) / step * entriesPerSegment)
			weight := kernel.Scaled(float32(1-part), table.Row(int(whole))[l]) + kernel.Scaled(float32(part), table.Row(int(whole) + 1)[l])
			s.Weights.Row(l)[i] = kernel.Times(weight, carrier[i])
		}
	})
	return s
}

// histogram returns the frequency of each bin, and the root of its count. Empty bins count a little,
// so that the fit holds over the whole range.
func histogram(field []float32, bins int) (frequencies []float64, shares []float32) {
	low := float64(slices.Min(field))
	width := (float64(slices.Max(field)) - low) / float64(bins-1)
	shares = make([]float32, bins)
	for _, frequency := range field {
		shares[int((float64(frequency)-low)/max(width, 1e-9)+0.5)]++
	}
	for b, count := range shares {
		frequencies = append(frequencies, low+width*float64(b))
		shares[b] = float32(math.Sqrt(float64(count)/float64(len(field)) + 0.01/float64(bins)))
	}
	return frequencies, shares
}

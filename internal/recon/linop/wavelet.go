package linop

import (
	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/team"
)

// Daubechies' orthogonal filter with four taps.
const d0, d1, d2, d3 = 0.48296291314453416, 0.8365163037378079, 0.2241438680420134, -0.12940952255126037

// bundle is how many lines are filtered together.
const bundle = 64

// Wavelet is an orthogonal, periodic wavelet transform of any shape. Each level puts its coarse
// half first along each axis, and the odd sample of an odd length at the end of that half.
type Wavelet struct {
	// Shifts moves the wavelets by one sample for each set bit: bit 3·level + axis.
	Shifts uint32

	shape  fft.Shape
	levels []fft.Shape // the coarse corner before each level, and after the last
	team   *team.Team
	in     [][]complex64
	out    [][]complex64
	task   team.Task

	// The pass that is under way.
	data        []complex64
	level, axis int
	inverse     bool
}

// NewWavelet halves each axis while it is at least 16 long, four times at most.
func NewWavelet(t *team.Team, shape fft.Shape) *Wavelet {
	const shortest, mostLevels = 16, 4
	w := &Wavelet{shape: shape, team: t, levels: []fft.Shape{shape}}
	for range mostLevels {
		for axis, n := range shape {
			if n >= shortest {
				shape[axis] = (n + 1) / 2
			}
		}
		w.levels = append(w.levels, shape)
	}
	scratch := func() []complex64 { return make([]complex64, (max(w.shape[0], w.shape[1], w.shape[2])+2)*bundle) }
	w.in, w.out, w.task = team.Each(t, scratch), team.Each(t, scratch), w.filterBundle
	return w
}

// Forward implements Operator. dst may be x.
func (w *Wavelet) Forward(dst, x []complex64) {
	copy(dst, x)
	for i := range 3 * (len(w.levels) - 1) {
		w.pass(dst, i, false)
	}
}

// Adjoint implements Operator, and is the inverse. dst may be y.
func (w *Wavelet) Adjoint(dst, y []complex64) {
	copy(dst, y)
	for i := 3*(len(w.levels)-1) - 1; i >= 0; i-- {
		w.pass(dst, i, true)
	}
}

// Normal implements Operator.
func (w *Wavelet) Normal(dst, x []complex64) { copy(dst, x) }

// Shrink applies kernel.Shrink to all coefficients but the coarsest, and returns their L1 norm.
func (w *Wavelet) Shrink(coefficients []complex64, threshold float32) (norm float64) {
	coarse, nx := w.levels[len(w.levels)-1], w.shape[0]
	for row := range w.shape[1] * w.shape[2] {
		first := 0
		if row%w.shape[1] < coarse[1] && row/w.shape[1] < coarse[2] {
			first = coarse[0]
		}
		norm += kernel.Shrink(coefficients[row*nx+first:(row+1)*nx], threshold)
	}
	return norm
}

// others gives the axis along which lines are bundled, and the remaining one.
func others(axis int) (bundled, outer int) { return [3]int{1, 0, 0}[axis], [3]int{2, 2, 1}[axis] }

func (w *Wavelet) pass(data []complex64, index int, inverse bool) {
	w.data, w.level, w.axis, w.inverse = data, index/3, index%3, inverse
	box := w.levels[w.level]
	if bundled, outer := others(w.axis); w.levels[w.level+1][w.axis] < box[w.axis] {
		w.team.Run((box[bundled]+bundle-1)/bundle*box[outer], w.task)
	}
}

func (w *Wavelet) filterBundle(worker, task int) {
	box, strides := w.levels[w.level], [3]int{1, w.shape[0], w.shape[0] * w.shape[1]}
	bundled, outer := others(w.axis)
	bundles := (box[bundled] + bundle - 1) / bundle
	first := task % bundles * bundle
	n, width := box[w.axis], min(bundle, box[bundled]-first)
	lines, stride := w.data[task/bundles*strides[outer]+first*strides[bundled]:], strides[w.axis]
	if w.axis > 0 {
		w.filter(lines, stride, w.in[worker], n, width)
		return
	}
	kernel.Transpose(w.out[worker], bundle, lines, strides[1], width, n)
	w.filter(w.out[worker], bundle, w.in[worker], n, width)
	kernel.Transpose(lines, strides[1], w.out[worker], bundle, n, width)
}

var (
	lowPass  = [4]complex64{d0, d1, d2, d3}
	highPass = [4]complex64{d3, -d2, d1, -d0}
	// These make the even and the odd sample from two neighbouring pairs of coefficients.
	evenSample = [4]complex64{d2, d1, d0, d3}
	oddSample  = [4]complex64{d3, -d0, d1, -d2}
)

// filter transforms n rows in place, by way of a periodic copy.
func (w *Wavelet) filter(rows []complex64, stride int, copies []complex64, n, width int) {
	pairs, coarse, shift := n/2, (n+1)/2, int(w.Shifts>>(3*w.level+w.axis)&1)
	row := func(i int) []complex64 { return rows[i*stride:][:width] }
	sample := func(i int) []complex64 { // of the shifted, periodic line
		if i += shift; i >= 2*pairs {
			i -= 2 * pairs
		}
		return row(i)
	}
	if !w.inverse {
		for i := range 2*pairs + 2 {
			copy(copies[i*bundle:], sample(i))
		}
		if coarse > pairs {
			copy(row(pairs), row(n-1))
		}
		for i := range pairs {
			kernel.CombineRows(row(i), lowPass[:], copies[2*i*bundle:], bundle)
			kernel.CombineRows(row(coarse+i), highPass[:], copies[2*i*bundle:], bundle)
		}
		return
	}
	for i, from := 0, pairs-1; i <= pairs; i, from = i+1, i {
		copy(copies[2*i*bundle:], row(from))
		copy(copies[(2*i+1)*bundle:], row(coarse+from))
	}
	if coarse > pairs {
		copy(row(n-1), row(pairs))
	}
	for i := range pairs {
		kernel.CombineRows(sample(2*i), evenSample[:], copies[2*i*bundle:], bundle)
		kernel.CombineRows(sample(2*i+1), oddSample[:], copies[2*i*bundle:], bundle)
	}
}

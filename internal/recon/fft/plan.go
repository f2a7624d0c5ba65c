// Package fft computes discrete Fourier transforms of any length, eight neighbouring lines at a
// time. Transforms are not scaled, and index 0 is the origin on both sides.
package fft

import (
	"math"

	"forge-studio/internal/recon/kernel"
)

const lanes = kernel.Lanes

// Direction is the sign of the exponent: Forward is exp(-2πi·jk/n).
type Direction int

// The two directions.
const (
	Forward Direction = iota
	Inverse
)

func (d Direction) root(k, n int) complex64 {
	return kernel.Phasor(float64(2*d-1) * 2 * math.Pi * float64(k%n) / float64(n))
}

// largestDirectPrime is the largest factor that is cheaper as a matrix product than by Bluestein's method.
const largestDirectPrime = 61

// step is one pass over a tile.
type step interface {
	Apply(dst []complex64, dstStride int, src []complex64, srcStride int)
}

// Plan transforms lines of one length. It owns scratch space, so each goroutine needs its own.
type Plan struct {
	n       int
	steps   [2][]step
	between [2][]complex64
	edge    []complex64
}

// NewPlan prepares transforms of length n.
func NewPlan(n int) *Plan {
	p := &Plan{n: n, edge: make([]complex64, n*lanes)}
	p.between = [2][]complex64{make([]complex64, n*lanes), make([]complex64, n*lanes)}
	radices := factorise(n)
	for _, dir := range []Direction{Forward, Inverse} {
		if len(radices) > 0 && radices[len(radices)-1] > largestDirectPrime {
			p.steps[dir] = []step{newChirp(n, dir)}
			continue
		}
		run := 1
		for _, radix := range radices {
			p.steps[dir] = append(p.steps[dir], newPass(radix, n/run/radix, run, dir))
			run *= radix
		}
	}
	return p
}

// factorise lists the radices of n, with the largest prime last.
func factorise(n int) (radices []int) {
	for n%8 == 0 && n%32 != 16 {
		radices, n = append(radices, 8), n/8
	}
	for n%4 == 0 {
		radices, n = append(radices, 4), n/4
	}
	for radix := 2; n > 1; radix++ {
		for n%radix == 0 {
			radices, n = append(radices, radix), n/radix
		}
	}
	return radices
}

func newPass(radix, groups, run int, dir Direction) step {
	if radix > 8 {
		return newMatrixPass(radix, groups, run, dir)
	}
	pass := &kernel.Pass{Radix: radix, Groups: groups, Run: run, Inverse: dir == Inverse}
	pass.Twiddles = make([]complex64, groups*radix)
	for i := range pass.Twiddles {
		pass.Twiddles[i] = dir.root((i/radix)*(i%radix), groups*radix)
	}
	return pass
}

// Tile transforms the kernel.Lanes columns of src into dst, which may be src.
func (p *Plan) Tile(dst []complex64, dstStride int, src []complex64, srcStride int, dir Direction) {
	steps := p.steps[dir]
	if len(steps) == 0 {
		copy(dst[:lanes], src)
		return
	}
	for i, s := range steps[:len(steps)-1] {
		s.Apply(p.between[i%2], lanes, src, srcStride)
		src, srcStride = p.between[i%2], lanes
	}
	steps[len(steps)-1].Apply(dst, dstStride, src, srcStride)
}

// Columns transforms the first width columns of data in place.
func (p *Plan) Columns(data []complex64, stride, width int, dir Direction) {
	if p.n == 1 {
		return
	}
	x := 0
	for ; x+lanes <= width; x += lanes {
		p.Tile(data[x:], stride, data[x:], stride, dir)
	}
	if x < width {
		clear(p.edge)
		kernel.CopyRows(p.edge, lanes, data[x:], stride, p.n, width-x)
		p.Tile(p.edge, lanes, p.edge, lanes, dir)
		kernel.CopyRows(data[x:], stride, p.edge, lanes, p.n, width-x)
	}
}

// Rows transforms the first count rows of data in place.
func (p *Plan) Rows(data []complex64, stride, count int, dir Direction) {
	for y := 0; y < count && p.n > 1; y += lanes {
		rows := min(lanes, count-y)
		if rows < lanes {
			clear(p.edge)
		}
		kernel.Transpose(p.edge, lanes, data[y*stride:], stride, rows, p.n)
		p.Tile(p.edge, lanes, p.edge, lanes, dir)
		kernel.Transpose(data[y*stride:], stride, p.edge, lanes, p.n, rows)
	}
}

// FastLength returns the least length from n up that has no prime factor above 5.
func FastLength(n int) int {
	for ; ; n++ {
		rest := n
		for _, prime := range []int{2, 3, 5} {
			for rest > 1 && rest%prime == 0 {
				rest /= prime
			}
		}
		if rest <= 1 {
			return n
		}
	}
}

// Wrap returns the index of the frequency or position k on a periodic axis of n points.
func Wrap(k, n int) int { return (k%n + n) % n }

// Signed is the inverse of Wrap: its results run from -(n/2) up.
func Signed(index, n int) int { return (index+n/2)%n - n/2 }

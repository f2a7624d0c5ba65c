package fft

import "forge-studio/internal/recon/kernel"

// matrixPass is a kernel.Pass for a radix that has no butterfly. Twiddles are part of the matrices.
type matrixPass struct {
	radix, groups, run int
	matrices           []complex64 // group, output, input
	rows               []complex64
}

func newMatrixPass(radix, groups, run int, dir Direction) *matrixPass {
	p := &matrixPass{radix: radix, groups: groups, run: run, rows: make([]complex64, radix*lanes)}
	for group := range groups {
		for k := range radix {
			for j := range radix {
				p.matrices = append(p.matrices, dir.root(k*(group+j*groups), groups*radix))
			}
		}
	}
	return p
}

func (p *matrixPass) Apply(dst []complex64, dstStride int, src []complex64, srcStride int) {
	for group := range p.groups {
		for q := range p.run {
			kernel.CopyRows(p.rows, lanes, src[(q+p.run*group)*srcStride:], p.run*p.groups*srcStride, p.radix, lanes)
			for k := range p.radix {
				out := group*p.radix + k
				kernel.CombineRows(dst[(q+p.run*out)*dstStride:][:lanes], p.matrices[out*p.radix:][:p.radix], p.rows, lanes)
			}
		}
	}
}

// chirp is Bluestein's transform (IEEE Trans Audio Electroacoust 18:451, 1970): a DFT of any
// length as a convolution of a convenient one.
type chirp struct {
	plan                  *Plan
	chirp, spectrum, tile []complex64
}

func newChirp(n int, dir Direction) *chirp {
	size := FastLength(2*n - 1)
	c := &chirp{plan: NewPlan(size), chirp: make([]complex64, n), spectrum: make([]complex64, size), tile: make([]complex64, size*lanes)}
	for k := range n {
		c.chirp[k] = dir.root(k*k, 2*n)
		c.spectrum[k] = kernel.Scaled(1/float32(size), kernel.Conj(c.chirp[k]))
		c.spectrum[Wrap(-k, size)] = c.spectrum[k]
	}
	c.plan.Rows(c.spectrum, size, 1, Forward)
	return c
}

func (c *chirp) Apply(dst []complex64, dstStride int, src []complex64, srcStride int) {
	kernel.ScaleRows(c.tile, lanes, src, srcStride, c.chirp)
	clear(c.tile[len(c.chirp)*lanes:])
	c.plan.Tile(c.tile, lanes, c.tile, lanes, Forward)
	kernel.ScaleRows(c.tile, lanes, c.tile, lanes, c.spectrum)
	c.plan.Tile(c.tile, lanes, c.tile, lanes, Inverse)
	kernel.ScaleRows(dst, dstStride, c.tile, lanes, c.chirp)
}

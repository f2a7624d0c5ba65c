package kernel

import "math"

// Pass is one pass of a Stockham FFT over a tile. For each group p and each q below Run, it takes
// the rows q + Run·(p + j·Groups), applies a DFT over j, multiplies output k by
// Twiddles[p·Radix + k], and writes it to row q + Run·(p·Radix + k).
type Pass struct {
	Radix, Groups, Run int // Radix is 2, 3, 4, 5, 7 or 8
	Inverse            bool
	Twiddles           []complex64
}

// Apply runs the pass. dst may be src only where there is one group.
func (p *Pass) Apply(dst []complex64, dstStride int, src []complex64, srcStride int) {
	last := p.Radix*p.Groups*p.Run - 1
	_, _, _ = dst[last*dstStride+Lanes-1], src[last*srcStride+Lanes-1], p.Twiddles[p.Radix*p.Groups-1]
	if !useAVX {
		p.applyPlain(dst, dstStride, src, srcStride)
		return
	}
	signs := uint64(1) << 63
	if p.Inverse {
		signs = 1 << 31
	}
	switch p.Radix {
	case 2:
		radix2AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	case 3:
		radix3AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	case 4:
		radix4AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	case 5:
		radix5AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	case 7:
		radix7AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	case 8:
		radix8AVX(&dst[0], &src[0], &p.Twiddles[0], p.Groups, p.Run, dstStride, srcStride, &signs)
	}
}

// legs are the rows that one butterfly reads or writes.
type legs [8]*[Lanes]complex64

func (p *Pass) applyPlain(dst []complex64, dstStride int, src []complex64, srcStride int) {
	var in, out legs
	for group := range p.Groups {
		for q := range p.Run {
			for j := range p.Radix {
				// An inverse DFT is the forward one with its inputs in reverse order.
				from := j
				if p.Inverse && j > 0 {
					from = p.Radix - j
				}
				in[j] = Row(src, (q+p.Run*(group+from*p.Groups))*srcStride)
				out[j] = Row(dst, (q+p.Run*(group*p.Radix+j))*dstStride)
			}
			butterfly(&out, &in, p.Radix)
			for k := 1; group > 0 && k < p.Radix; k++ {
				row, twiddle := out[k], p.Twiddles[group*p.Radix+k]
				for i := range row {
					row[i] = Times(row[i], twiddle)
				}
			}
		}
	}
}

// turn multiplies by -i.
func turn(a complex64) complex64 { return complex(imag(a), -real(a)) }

func dft4(a, b, c, d complex64) (_, _, _, _ complex64) {
	sum, difference, oddSum, oddDifference := a+c, a-c, b+d, turn(b-d)
	return sum + oddSum, difference + oddDifference, sum - oddSum, difference - oddDifference
}

// sevenths are the seventh roots of 1.
var sevenths = [7]complex64{
	1, 0.6234898 + 0.7818315i, -0.22252093 + 0.9749279i, -0.90096887 + 0.43388374i,
	-0.90096887 - 0.43388374i, -0.22252093 - 0.9749279i, 0.6234898 - 0.7818315i,
}

func butterfly(y, x *legs, radix int) {
	const (
		cos45, sin120  = math.Sqrt2 / 2, 0.8660254037844386
		cos72, sin72   = 0.30901699437494745, 0.9510565162951535
		cos144, sin144 = -0.8090169943749475, 0.5877852522924731
	)
	for i := range Lanes {
		switch a := x[0][i]; radix {
		case 2:
			y[0][i], y[1][i] = a+x[1][i], a-x[1][i]
		case 3:
			sum, side := x[1][i]+x[2][i], Scaled(sin120, turn(x[1][i]-x[2][i]))
			middle := a - Scaled(0.5, sum)
			y[0][i], y[1][i], y[2][i] = a+sum, middle+side, middle-side
		case 4:
			y[0][i], y[1][i], y[2][i], y[3][i] = dft4(a, x[1][i], x[2][i], x[3][i])
		case 5:
			outer, inner := x[1][i]+x[4][i], x[2][i]+x[3][i]
			outerTurn, innerTurn := turn(x[1][i]-x[4][i]), turn(x[2][i]-x[3][i])
			near, nearSide := a+Scaled(cos72, outer)+Scaled(cos144, inner), Scaled(sin72, outerTurn)+Scaled(sin144, innerTurn)
			far, farSide := a+Scaled(cos144, outer)+Scaled(cos72, inner), Scaled(sin144, outerTurn)-Scaled(sin72, innerTurn)
			y[0][i], y[1][i], y[2][i], y[3][i], y[4][i] = a+outer+inner, near+nearSide, far+farSide, far-farSide, near-nearSide
		case 7:
			sums := [3]complex64{x[1][i] + x[6][i], x[2][i] + x[5][i], x[3][i] + x[4][i]}
			turns := [3]complex64{turn(x[1][i] - x[6][i]), turn(x[2][i] - x[5][i]), turn(x[3][i] - x[4][i])}
			y[0][i] = a + sums[0] + sums[1] + sums[2]
			for k := 1; k <= 3; k++ {
				middle, side := a, complex64(0)
				for j := range sums {
					root := sevenths[(j+1)*k%7]
					middle, side = middle+Scaled(real(root), sums[j]), side+Scaled(imag(root), turns[j])
				}
				y[k][i], y[7-k][i] = middle+side, middle-side
			}
		case 8:
			r0, r1, r2, r3 := a-x[4][i], x[1][i]-x[5][i], x[2][i]-x[6][i], x[3][i]-x[7][i]
			y[0][i], y[2][i], y[4][i], y[6][i] = dft4(a+x[4][i], x[1][i]+x[5][i], x[2][i]+x[6][i], x[3][i]+x[7][i])
			y[1][i], y[3][i], y[5][i], y[7][i] = dft4(r0, Scaled(cos45, turn(r1)+r1), turn(r2), Scaled(cos45, turn(r3)-r3))
		}
	}
}

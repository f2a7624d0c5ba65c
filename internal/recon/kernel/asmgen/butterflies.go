package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo reads like assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // likewise
)

// dft emits the short transforms. Its register holds the sign bits that choose the direction.
type dft struct {
	signs  vector
	circle Mem // the cosine and the sine of each multiple of 2π over the radix
}

// turn multiplies by -i going forward, and by i going back.
func (d dft) turn(a vector) vector { return binary(VXORPS, swap(a), d.signs) }

func (d dft) cos(multiple int) vector { return splat(d.circle.Offset(8 * multiple)) }
func (d dft) sin(multiple int) vector { return splat(d.circle.Offset(8*multiple + 4)) }

// odd pairs each input with its mirror image, which halves the multiplications.
func (d dft) odd(x []vector, emit func(k int, y vector)) {
	n, total := len(x), x[0]
	var sums, turns []vector
	for j := 1; j <= n/2; j++ {
		sums, turns = append(sums, add(x[j], x[n-j])), append(turns, d.turn(sub(x[j], x[n-j])))
		total = add(total, sums[j-1])
	}
	emit(0, total)
	for k := 1; k <= n/2; k++ {
		middle, side := d.cos(k), mul(turns[0], d.sin(k))
		VFMADD213PS(x[0], sums[0], middle)
		for j := 2; j <= n/2; j++ {
			VFMADD231PS(sums[j-1], d.cos(j*k%n), middle)
			VFMADD231PS(turns[j-1], d.sin(j*k%n), side)
		}
		emit(k, add(middle, side))
		emit(n-k, sub(middle, side))
	}
}

func (d dft) four(a, b, c, e vector) []vector {
	sum, difference := add(a, c), sub(a, c)
	oddSum, oddDifference := add(b, e), d.turn(sub(b, e))
	return []vector{add(sum, oddSum), add(difference, oddDifference), sub(sum, oddSum), sub(difference, oddDifference)}
}

func (d dft) transform(x []vector, emit func(k int, y vector)) {
	switch len(x) {
	case 2:
		emit(0, add(x[0], x[1]))
		emit(1, sub(x[0], x[1]))
	case 3, 5, 7:
		d.odd(x, emit)
	case 4:
		for k, y := range d.four(x[0], x[1], x[2], x[3]) {
			emit(k, y)
		}
	case 8:
		var sums, rest [4]vector
		for j := range 4 {
			sums[j], rest[j] = add(x[j], x[j+4]), sub(x[j], x[j+4])
		}
		for k, y := range d.four(sums[0], sums[1], sums[2], sums[3]) {
			emit(2*k, y)
		}
		root := d.cos(1)
		first, third := mul(add(d.turn(rest[1]), rest[1]), root), mul(sub(d.turn(rest[3]), rest[3]), root)
		for k, y := range d.four(rest[0], first, d.turn(rest[2]), third) {
			emit(2*k+1, y)
		}
	}
}

func butterflies() {
	for _, radix := range []int{2, 3, 4, 5, 7, 8} {
		circle := GLOBL(fmt.Sprint("circle", radix), RODATA|NOPTR)
		for i := range radix {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(radix))
			DATA(8*i, U32(math.Float32bits(float32(cos))))
			DATA(8*i+4, U32(math.Float32bits(float32(sin))))
		}
		pass(radix, circle)
	}
}

// pass emits kernel.Pass for one radix. The first group needs no twiddles, and has its own loop.
func pass(radix int, circle Mem) {
	begin(fmt.Sprint("radix", radix), "func(dst, src, twiddles *complex64, groups, run, dstStride, srcStride int, signs *uint64)")
	d := dft{signs: YMM(), circle: circle}
	VBROADCASTSD(Mem{Base: integer("signs")}, d.signs)
	dstStride, srcStride, groups := byteStride("dstStride"), byteStride("srcStride"), integer("groups")
	dstStep, srcStep := integer("run"), integer("run")
	IMULQ(dstStride, dstStep)
	IMULQ(srcStride, srcStep)
	IMULQ(groups, srcStep)
	to, from, twiddles := newLegs(integer("dst"), dstStep), newLegs(integer("src"), srcStep), integer("twiddles")
	to.fifth = from.fifth // needed one after the other

	group := func(label string, twiddled bool) {
		countDown(label, integer("run"), func() {
			for _, half := range []int{0, vectorBytes} {
				x := make([]vector, radix)
				if radix > 4 {
					from.locateFifth()
				}
				for j := range x {
					x[j] = load(from.at(j, half))
				}
				if radix > 4 {
					to.locateFifth()
				}
				d.transform(x, func(k int, y vector) {
					if twiddled && k > 0 {
						y = times(y, splat(Mem{Base: twiddles, Disp: 8 * k}), splat(Mem{Base: twiddles, Disp: 8*k + 4}))
					}
					VMOVUPS(y, to.at(k, half))
				})
			}
			ADDQ(srcStride, from.base)
			ADDQ(dstStride, to.base)
		})
	}
	group("first", false)
	Label("group")
	DECQ(groups)
	JZ(LabelRef("done"))
	skip := GP64()
	IMUL3Q(U8(uint8(radix-1)), dstStep, skip)
	ADDQ(skip, to.base)
	ADDQ(U8(uint8(8*radix)), twiddles)
	group("row", true)
	JMP(LabelRef("group"))
	Label("done")
	end()
}

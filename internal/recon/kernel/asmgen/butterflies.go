package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive,staticcheck // avo reads like assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive,staticcheck // likewise
)

// dft emits the short transforms. Its register holds the sign bits that choose the direction.
type dft struct {
	signs     vector
	constants map[string]Mem
}

// turn multiplies by -i going forward, and by i going back.
func (d dft) turn(a vector) vector { return binary(VXORPS, swap(a), d.signs) }

func (d dft) constant(name string) vector { return splat(d.constants[name]) }

// plusTimes returns a + constant·b.
func (d dft) plusTimes(a vector, name string, b vector) vector {
	sum := d.constant(name)
	VFMADD213PS(a, b, sum)
	return sum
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
	case 3:
		sum, side := add(x[1], x[2]), mul(d.turn(sub(x[1], x[2])), d.constant("sin120"))
		middle := d.plusTimes(x[0], "cos120", sum)
		emit(0, add(x[0], sum))
		emit(1, add(middle, side))
		emit(2, sub(middle, side))
	case 4:
		for k, y := range d.four(x[0], x[1], x[2], x[3]) {
			emit(k, y)
		}
	case 5:
		outer, inner := add(x[1], x[4]), add(x[2], x[3])
		outerTurn, innerTurn := d.turn(sub(x[1], x[4])), d.turn(sub(x[2], x[3]))
		emit(0, add(x[0], add(outer, inner)))
		for k, names := range [][4]string{{"cos72", "cos144", "sin72", "sin144"}, {"cos144", "cos72", "sin144", "sin288"}} {
			middle := d.plusTimes(d.plusTimes(x[0], names[0], outer), names[1], inner)
			side := d.plusTimes(mul(outerTurn, d.constant(names[2])), names[3], innerTurn)
			emit(1+k, add(middle, side))
			emit(4-k, sub(middle, side))
		}
	case 8:
		var sums, rest [4]vector
		for j := range 4 {
			sums[j], rest[j] = add(x[j], x[j+4]), sub(x[j], x[j+4])
		}
		for k, y := range d.four(sums[0], sums[1], sums[2], sums[3]) {
			emit(2*k, y)
		}
		root := d.constant("cos45")
		first, third := mul(add(d.turn(rest[1]), rest[1]), root), mul(sub(d.turn(rest[3]), rest[3]), root)
		for k, y := range d.four(rest[0], first, d.turn(rest[2]), third) {
			emit(2*k+1, y)
		}
	}
}

func butterflies() {
	constants := map[string]Mem{}
	table := GLOBL("angles", RODATA|NOPTR)
	for i, degrees := range []int{45, 72, 120, 144, 288} {
		sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
		DATA(8*i, U32(math.Float32bits(float32(cos))))
		DATA(8*i+4, U32(math.Float32bits(float32(sin))))
		constants[fmt.Sprint("cos", degrees)], constants[fmt.Sprint("sin", degrees)] = table.Offset(8*i), table.Offset(8*i+4)
	}
	for _, radix := range []int{2, 3, 4, 5, 8} {
		pass(radix, constants)
	}
}

// pass emits kernel.Pass for one radix. The first group needs no twiddles, and has its own loop.
func pass(radix int, constants map[string]Mem) {
	begin(fmt.Sprint("radix", radix), "func(dst, src, twiddles *complex64, groups, run, dstStride, srcStride int, signs *uint64)")
	d := dft{signs: YMM(), constants: constants}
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

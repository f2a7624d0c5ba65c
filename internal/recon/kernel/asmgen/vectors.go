package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo reads like assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // likewise
	"github.com/mmcloughlin/avo/reg"
)

// stream runs body over n complex numbers, a positive multiple of four, of the named arrays.
func stream(body func(at []Mem), arrays ...string) {
	n, index := integer("n"), GP64()
	var at []Mem
	for _, name := range arrays {
		at = append(at, Mem{Base: integer(name), Index: index, Scale: 8})
	}
	XORQ(index, index)
	Label("next")
	body(at)
	ADDQ(U8(4), index)
	CMPQ(index, n)
	JLT(LabelRef("next"))
}

func parts(m Mem) (re, im vector) {
	re, im = YMM(), YMM()
	VMOVSLDUP(m, re)
	VMOVSHDUP(m, im)
	return re, im
}

func elementwise() {
	const threeArrays = "func(dst, a, b *complex64, n int)"
	begin("mul", threeArrays)
	stream(func(at []Mem) {
		re, im := parts(at[1])
		VMOVUPS(times(load(at[2]), re, im), at[0])
	}, "dst", "a", "b")
	end()

	begin("mulAdd", threeArrays)
	stream(func(at []Mem) {
		re, im := parts(at[1])
		VMOVUPS(add(times(load(at[2]), re, im), at[0]), at[0])
	}, "dst", "a", "b")
	end()

	begin("mulConjAdd", threeArrays)
	stream(func(at []Mem) {
		re, im := parts(at[1])
		b := load(at[2])
		product := mul(swap(b), im)
		VFMSUBADD231PS(b, re, product)
		VMOVUPS(add(product, at[0]), at[0])
	}, "dst", "a", "b")
	end()

	const scalarAndArray = "func(dst, x *complex64, n int, re, im float32)"
	begin("axpy", scalarAndArray)
	re, im := broadcast("re"), broadcast("im")
	stream(func(at []Mem) { VMOVUPS(add(times(load(at[1]), re, im), at[0]), at[0]) }, "dst", "x")
	end()

	begin("scaleParts", scalarAndArray)
	factors := YMM()
	VUNPCKLPS(broadcast("im"), broadcast("re"), factors)
	stream(func(at []Mem) { VMOVUPS(mul(factors, at[1]), at[0]) }, "dst", "x")
	end()

	begin("blend", "func(dst, x, y *complex64, n int, a, b float32)")
	a, b := broadcast("a"), broadcast("b")
	stream(func(at []Mem) {
		sum := mul(a, at[1])
		VFMADD231PS(at[2], b, sum)
		VMOVUPS(sum, at[0])
	}, "dst", "x", "y")
	end()

	begin("rotate", "func(x, y *complex64, n int, c, s float32)")
	c, s := broadcast("c"), broadcast("s")
	stream(func(at []Mem) {
		x, y := load(at[0]), load(at[1])
		first, second := mul(c, x), mul(c, y)
		VFNMADD231PS(s, y, first)
		VFMADD231PS(s, x, second)
		VMOVUPS(first, at[0])
		VMOVUPS(second, at[1])
	}, "x", "y")
	end()

	begin("mulReal", "func(dst, x *complex64, w *float32, n int)")
	weights := integer("w")
	stream(func(at []Mem) {
		VMOVUPS(mul(doubled(Mem{Base: weights, Index: at[0].Index, Scale: 4}), at[1]), at[0])
	}, "dst", "x")
	end()

	begin("addSquares", "func(dst *float32, x *complex64, n int)")
	sums := integer("dst")
	stream(func(at []Mem) {
		x, high, out := load(at[0]), XMM(), Mem{Base: sums, Index: at[0].Index, Scale: 4}
		squares := mul(x, x)
		VEXTRACTF128(U8(1), squares, high)
		VHADDPS(high, squares.AsX(), high)
		VADDPS(out, high, high)
		VMOVUPS(high, out)
	}, "x")
	end()
}

// doubled loads four real numbers, each into both halves of a complex number.
func doubled(m Mem) vector {
	v := YMM()
	VPMOVZXDQ(m, v)
	VMOVSLDUP(v, v)
	return v
}

// fold adds up the four complex numbers of v and returns the parts of their sum.
func fold(v vector) (re, im reg.Register) {
	low, high := XMM(), XMM()
	VEXTRACTF128(U8(1), v, high)
	VADDPS(v.AsX(), high, low)
	VMOVHLPS(low, low, high)
	VADDPS(low, high, low)
	VMOVSHDUP(low, high)
	return low, high
}

func reductions() {
	begin("dot", "func(a, b *complex64, n int) (re, im float32)")
	a, b, n := integer("a"), integer("b"), integer("n")
	straight, crossed := []vector{zero(), zero(), zero(), zero()}, []vector{zero(), zero(), zero(), zero()}
	for _, loop := range []struct {
		name, after string
		vectors     int
	}{{"wide", "narrow", 4}, {"narrow", "done", 1}} {
		Label(loop.name)
		CMPQ(n, U8(4*loop.vectors))
		JLT(LabelRef(loop.after))
		for i := range loop.vectors {
			x, y := load(Mem{Base: a, Disp: i * vectorBytes}), load(Mem{Base: b, Disp: i * vectorBytes})
			VFMADD231PS(x, y, straight[i])
			VFMADD231PS(x, swap(y), crossed[i])
		}
		ADDQ(U32(loop.vectors*vectorBytes), a)
		ADDQ(U32(loop.vectors*vectorBytes), b)
		SUBQ(U8(4*loop.vectors), n)
		JMP(LabelRef(loop.name))
	}
	Label("done")
	rr, ii := fold(add(add(straight[0], straight[1]), add(straight[2], straight[3])))
	ri, ir := fold(add(add(crossed[0], crossed[1]), add(crossed[2], crossed[3])))
	VADDSS(ii, rr, rr)
	VSUBSS(ir, ri, ri)
	VZEROUPPER()
	Store(rr, Return("re"))
	Store(ri, Return("im"))
	RET()

	begin("shrink", "func(x *complex64, n int, threshold, tiny float32) (sum float32)")
	threshold, tiny, nothing, sum := broadcast("threshold"), broadcast("tiny"), zero(), zero()
	stream(func(at []Mem) {
		x := load(at[0])
		squares := mul(x, x)
		size := add(squares, swap(squares))
		VSQRTPS(size, size)
		kept := binary(VMAXPS, sub(size, threshold), nothing)
		VADDPS(kept, sum, sum)
		VMOVUPS(mul(x, binary(VDIVPS, kept, binary(VMAXPS, size, tiny))), at[0])
	}, "x")
	total, _ := fold(sum)
	VZEROUPPER()
	Store(total, Return("sum"))
	RET()
}

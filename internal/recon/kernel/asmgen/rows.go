package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo reads like assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // likewise
	"github.com/mmcloughlin/avo/reg"
)

// byteStride loads a stride that is given in complex numbers.
func byteStride(name string) reg.Register {
	r := integer(name)
	SHLQ(U8(3), r)
	return r
}

func combineRows() {
	begin("combineRows", "func(dst, weights, src *complex64, n, rows, stride int)")
	dst, src, n, stride := integer("dst"), integer("src"), integer("n"), byteStride("stride")
	for _, loop := range []struct {
		name, after string
		vectors     int
	}{{"wide", "half", 4}, {"half", "narrow", 2}, {"narrow", "done", 1}} {
		Label(loop.name)
		CMPQ(n, U8(4*loop.vectors))
		JLT(LabelRef(loop.after))
		var byReal, byImag []vector
		for range loop.vectors {
			byReal, byImag = append(byReal, zero()), append(byImag, zero())
		}
		row, weight := copyOf(src), integer("weights")
		countDown(loop.name+"Row", integer("rows"), func() {
			re, im := splat(Mem{Base: weight}), splat(Mem{Base: weight, Disp: 4})
			for i := range loop.vectors {
				x := load(Mem{Base: row, Disp: i * vectorBytes})
				VFMADD231PS(x, re, byReal[i])
				VFMADD231PS(x, im, byImag[i])
			}
			ADDQ(stride, row)
			ADDQ(U8(8), weight)
		})
		for i := range loop.vectors {
			VADDSUBPS(swap(byImag[i]), byReal[i], byReal[i])
			VMOVUPS(byReal[i], Mem{Base: dst, Disp: i * vectorBytes})
		}
		ADDQ(U32(loop.vectors*vectorBytes), dst)
		ADDQ(U32(loop.vectors*vectorBytes), src)
		SUBQ(U8(4*loop.vectors), n)
		JMP(LabelRef(loop.name))
	}
	Label("done")
	end()
}

func scaleRows() {
	begin("scaleRows", "func(dst, src, weights *complex64, rows, dstStride, srcStride int)")
	dst, src, weight := integer("dst"), integer("src"), integer("weights")
	dstStride, srcStride := byteStride("dstStride"), byteStride("srcStride")
	countDown("row", integer("rows"), func() {
		re, im := splat(Mem{Base: weight}), splat(Mem{Base: weight, Disp: 4})
		for _, half := range []int{0, vectorBytes} {
			VMOVUPS(times(load(Mem{Base: src, Disp: half}), re, im), Mem{Base: dst, Disp: half})
		}
		ADDQ(dstStride, dst)
		ADDQ(srcStride, src)
		ADDQ(U8(8), weight)
	})
	end()
}

// legs addresses up to eight rows that lie a fixed distance apart.
type legs struct{ base, fifth, step, threeSteps reg.Register }

func newLegs(base, step reg.Register) legs {
	l := legs{base: base, fifth: GP64(), step: step, threeSteps: GP64()}
	LEAQ(Mem{Base: step, Index: step, Scale: 2}, l.threeSteps)
	return l
}

// locateFifth must follow each move of the base, where more than four rows are used.
func (l legs) locateFifth() { LEAQ(Mem{Base: l.base, Index: l.step, Scale: 4}, l.fifth) }

func (l legs) at(row, offset int) Mem {
	m := Mem{Base: l.base, Disp: offset}
	if row >= 4 {
		m.Base = l.fifth
	}
	switch row % 4 {
	case 1, 2:
		m.Index, m.Scale = l.step, uint8(row%4)
	case 3:
		m.Index, m.Scale = l.threeSteps, 1
	}
	return m
}

func transpose() {
	begin("transpose", "func(dst, src *complex64, rowBlocks, columnBlocks, dstStride, srcStride int)")
	dst, src := integer("dst"), integer("src")
	to, from := newLegs(GP64(), byteStride("dstStride")), newLegs(GP64(), byteStride("srcStride"))
	countDown("rows", integer("rowBlocks"), func() {
		MOVQ(dst, to.base)
		MOVQ(src, from.base)
		countDown("columns", integer("columnBlocks"), func() {
			for pair := range 2 {
				even, odd := YMM(), YMM()
				for row, v := range []vector{even, odd} {
					VMOVUPS(from.at(row, 16*pair), v.AsX())
					VINSERTF128(U8(1), from.at(row+2, 16*pair), v, v)
				}
				VMOVUPS(binary(VUNPCKLPD, even, odd), to.at(2*pair, 0))
				VMOVUPS(binary(VUNPCKHPD, even, odd), to.at(2*pair+1, 0))
			}
			ADDQ(U8(vectorBytes), from.base)
			LEAQ(Mem{Base: to.base, Index: to.step, Scale: 4}, to.base)
		})
		ADDQ(U8(vectorBytes), dst)
		LEAQ(Mem{Base: src, Index: from.step, Scale: 4}, src)
	})
	end()
}

// taps is kernel.Taps.
const taps = 6

func gridding() {
	begin("spread", "func(grid *complex64, stride int, across, down *[8]float32, value complex64)")
	grid, stride, across, down := integer("grid"), byteStride("stride"), integer("across"), integer("down")
	address, err := Param("value").Real().Resolve()
	if err != nil {
		panic(err)
	}
	value, re, im := YMM(), splat(address.Addr), YMM()
	if address, err = Param("value").Imag().Resolve(); err != nil {
		panic(err)
	}
	VBROADCASTSS(address.Addr, im)
	VUNPCKLPS(im, re, value)
	halves := []vector{mul(value, doubled(Mem{Base: across})), mul(value, doubled(Mem{Base: across, Disp: 16}))}
	for row := range taps {
		weight := splat(Mem{Base: down, Disp: 4 * row})
		for i, half := range halves {
			cell := Mem{Base: grid, Disp: i * vectorBytes}
			sum := load(cell)
			VFMADD231PS(half, weight, sum)
			VMOVUPS(sum, cell)
		}
		ADDQ(stride, grid)
	}
	end()

	begin("gather", "func(grid *complex64, stride int, across, down *[8]float32) (re, im float32)")
	grid, stride, across, down = integer("grid"), byteStride("stride"), integer("across"), integer("down")
	halves = []vector{zero(), zero()}
	for row := range taps {
		weight := splat(Mem{Base: down, Disp: 4 * row})
		for i, half := range halves {
			VFMADD231PS(Mem{Base: grid, Disp: i * vectorBytes}, weight, half)
		}
		ADDQ(stride, grid)
	}
	sumRe, sumIm := fold(add(mul(halves[0], doubled(Mem{Base: across})), mul(halves[1], doubled(Mem{Base: across, Disp: 16}))))
	VZEROUPPER()
	Store(sumRe, Return("re"))
	Store(sumIm, Return("im"))
	RET()
}

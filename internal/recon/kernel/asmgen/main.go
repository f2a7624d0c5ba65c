// Command asmgen writes the AVX2 and FMA routines of package kernel. It is a module of its own,
// so that avo is no dependency of the product. Run "go generate" in the folder above.
package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo reads like assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // likewise
	"github.com/mmcloughlin/avo/reg"
)

// vector is a YMM register that holds four complex numbers.
type vector = reg.VecVirtual

const vectorBytes = 32

func main() {
	ConstraintExpr("amd64,!noasm")
	elementwise()
	reductions()
	combineRows()
	scaleRows()
	transpose()
	gridding()
	butterflies()
	Generate()
}

func begin(name, signature string) {
	TEXT(name+"AVX", NOSPLIT, signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func integer(name string) reg.Register { return Load(Param(name), GP64()) }

func copyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func broadcast(name string) vector {
	v := YMM()
	Load(Param(name), v.AsX())
	VBROADCASTSS(v.AsX(), v)
	return v
}

func splat(m Mem) vector {
	v := YMM()
	VBROADCASTSS(m, v)
	return v
}

func load(m Mem) vector {
	v := YMM()
	VMOVUPS(m, v)
	return v
}

func zero() vector {
	v := YMM()
	VXORPS(v, v, v)
	return v
}

func binary(instruction func(...Op), a, b Op) vector {
	v := YMM()
	instruction(b, a, v)
	return v
}

func add(a, b Op) vector { return binary(VADDPS, a, b) }
func sub(a, b Op) vector { return binary(VSUBPS, a, b) }
func mul(a, b Op) vector { return binary(VMULPS, a, b) }

// swap exchanges real and imaginary parts.
func swap(a vector) vector {
	v := YMM()
	VPERMILPS(U8(0xb1), a, v)
	return v
}

// times returns a·(re + i·im), where re and im fill both halves of each complex number.
func times(a, re, im vector) vector {
	v := mul(swap(a), im)
	VFMADDSUB231PS(a, re, v)
	return v
}

// countDown repeats body count times, at least once, and uses up the register.
func countDown(label string, count reg.Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

package solve

import (
	"math"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

// Analysis is a linear map D from x to Axes arrays of x's length.
type Analysis interface {
	Axes() int
	Forward(dst, x []complex64)
	Adjoint(dst, y []complex64)
	Normal(dst, x []complex64)
}

const (
	innerSteps = 3
	// coupling is ρ. It suits an A whose norm is about 1, and changes only how fast ADMM converges.
	coupling = 0.05
)

// ADMM minimises ½‖A·x - y‖² + weight·Σ‖(D·x)ᵢ‖, which is isotropic total variation where D is the
// gradient (Boyd et al., Found Trends Mach Learn 3:1, 2011, section 6.4).
type ADMM struct {
	cg       *CG
	analysis Analysis
	weight   float64
	split    []complex64 // z - u
	dual     []complex64 // u
	pull     []complex64 // ρ·Dᴴ(z - u), which x's equation has on its right
	sizes    []float32
}

// NewADMM prepares the solver.
func NewADMM(p Problem, weight float64, d Analysis) *ADMM {
	n := len(p.Projection)
	return &ADMM{NewCG(p, coupling, d.Normal), d, weight, memory.Complex(d.Axes() * n), memory.Complex(d.Axes() * n), memory.Complex(n), make([]float32, n)}
}

// Solution implements Solver.
func (a *ADMM) Solution() []complex64 { return a.cg.x }

// measure sets sizes to the length of each voxel's vector, and returns their sum.
func (a *ADMM) measure(vectors []complex64) (sum float64) {
	clear(a.sizes)
	for ; len(vectors) > 0; vectors = vectors[len(a.sizes):] {
		kernel.AddSquares(a.sizes, vectors)
	}
	for i, square := range a.sizes {
		size := math.Sqrt(float64(square))
		a.sizes[i], sum = float32(size), sum+size
	}
	return sum
}

// Step implements Solver.
func (a *ADMM) Step() Status {
	cg, p := a.cg, &a.cg.problem
	for range innerSteps {
		cg.advance()
	}
	a.analysis.Forward(a.split, cg.x)
	model := real(kernel.Dot(cg.x, p.Projection)+kernel.Dot(cg.x, a.pull)-kernel.Dot(cg.x, cg.residual)) - coupling*kernel.Energy(a.split)
	status := Status{ErrorNorm: p.misfit(cg.x, model), Penalty: p.share(2 * a.weight * a.measure(a.split))}

	// With v = D·x + u, z is v shrunk, and the new u is what was taken off.
	kernel.Axpy(a.split, 1, a.dual)
	a.measure(a.split)
	threshold := float32(a.weight / coupling)
	for i, size := range a.sizes {
		if a.sizes[i] = 1; size > threshold {
			a.sizes[i] = threshold / size
		}
	}
	for at := 0; at < len(a.dual); at += len(a.sizes) {
		kernel.MulReal(a.dual[at:][:len(a.sizes)], a.split[at:], a.sizes)
	}
	kernel.Blend(a.split, coupling, a.split, -2*coupling, a.dual)
	kernel.Axpy(cg.residual, -1, a.pull)
	a.analysis.Adjoint(a.pull, a.split)
	kernel.Axpy(cg.residual, 1, a.pull)
	cg.restart()
	return status
}

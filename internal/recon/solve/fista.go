package solve

import (
	"math"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

// Proximal replaces x with the z that minimises ½‖z - x‖² + g(z), and returns g(z).
type Proximal func(x []complex64) float64

// FISTA minimises ½‖A·x - y‖² + g(x) (Beck and Teboulle, SIAM J Imaging Sci 2:183, 2009). Its
// step is 1, so the norm of A must not be above that.
type FISTA struct {
	problem            Problem
	proximal           Proximal
	x, ahead, gradient []complex64
	momentum           float64
}

// NewFISTA prepares the solver.
func NewFISTA(p Problem, proximal Proximal) *FISTA {
	n := len(p.Projection)
	return &FISTA{p, proximal, memory.Complex(n), memory.Complex(n), memory.Complex(n), 1}
}

// Solution implements Solver.
func (f *FISTA) Solution() []complex64 { return f.x }

// Step implements Solver. The error norm is that of the point from which it stepped.
func (f *FISTA) Step() Status {
	next := f.gradient
	f.problem.Normal(next, f.ahead)
	misfit := f.problem.misfit(f.ahead, real(kernel.Dot(f.ahead, next)))
	kernel.Blend(next, -1, next, 1, f.problem.Projection)
	kernel.Axpy(next, 1, f.ahead)
	penalty := f.proximal(next)

	momentum := (1 + math.Sqrt(1+4*f.momentum*f.momentum)) / 2
	lead := float32((f.momentum - 1) / momentum)
	kernel.Blend(f.ahead, 1+lead, next, -lead, f.x)
	f.x, f.gradient, f.momentum = next, f.x, momentum
	return Status{ErrorNorm: misfit, Penalty: f.problem.share(2 * penalty)}
}

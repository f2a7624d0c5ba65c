// Package solve minimises ‖A·x - y‖² plus a penalty. Solvers know nothing of MRI, take one step at
// a time, and allocate nothing in a step.
package solve

import (
	"context"
	"errors"
	"math"

	"forge-studio/internal/recon/kernel"
)

// Map sets dst to a linear function of x.
type Map func(dst, x []complex64)

// Problem is a least-squares problem in its normal form.
type Problem struct {
	// Normal applies Aᴴ·A.
	Normal Map
	// Projection is Aᴴ·y.
	Projection []complex64
	// Energy is ‖y‖².
	Energy float64
}

// misfit returns ‖A·x - y‖ / ‖y‖, given xᴴ·Aᴴ·A·x. Rounding hides values below about 1e-3.
func (p *Problem) misfit(x []complex64, modelEnergy float64) float64 {
	return math.Sqrt(max(0, p.share(p.Energy-2*real(kernel.Dot(x, p.Projection))+modelEnergy)))
}

func (p *Problem) share(energy float64) float64 {
	return energy / max(p.Energy, math.SmallestNonzeroFloat32)
}

// Status is how far a solver has come. ErrorNorm² + Penalty is the cost as a share of ‖y‖².
type Status struct {
	ErrorNorm, Penalty float64
	Converged          bool
}

// Solver improves a solution that starts at zero.
type Solver interface {
	Step() Status
	// Solution shares the solver's memory.
	Solution() []complex64
}

// ErrDiverged says that a computation left the range of numbers.
var ErrDiverged = errors.New("the reconstruction diverged and gave values that are not finite; check the data and its maps, or use more regularisation")

// Run takes at most the given number of steps, and tells observe of each, counted from 1.
func Run(ctx context.Context, s Solver, steps int, observe func(step int, status Status)) error {
	for step := 1; step <= steps; step++ {
		status := s.Step()
		if err := ctx.Err(); err != nil {
			return err
		}
		if !(math.Abs(status.ErrorNorm+status.Penalty) <= math.MaxFloat64) {
			return ErrDiverged
		}
		if observe(step, status); status.Converged {
			break
		}
	}
	return nil
}

package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/phantom"
)

// diagonal is the problem whose A scales each element, so that its solutions are known.
func diagonal(a []float32, y []complex64) Problem {
	p := Problem{Projection: make([]complex64, len(y)), Energy: kernel.Energy(y)}
	kernel.MulReal(p.Projection, y, a)
	p.Normal = func(dst, x []complex64) {
		kernel.MulReal(dst, x, a)
		kernel.MulReal(dst, dst, a)
	}
	return p
}

func TestSolversReachKnownMinima(t *testing.T) {
	const n, weight = 16, 0.2
	a, y := make([]float32, n), phantom.Random(n, 1)
	ridge, lasso, step, flattened := make([]complex64, n), make([]complex64, n), make([]complex64, n), make([]complex64, n)
	for i := range a {
		a[i] = 0.4 + 0.6*float32(i)/n
		ridge[i], lasso[i] = kernel.Scaled(a[i]/(a[i]*a[i]+weight), y[i]), kernel.Scaled(1/a[i], y[i])
		kernel.Shrink(lasso[i:i+1], weight/(a[i]*a[i]))
		// Total variation moves each side of a step in by the weight over its length.
		step[i], flattened[i] = complex(0, float32(i/8)), complex(0, float32(i/8)+weight/8*float32(1-2*(i/8)))
	}
	ones, scaledL1 := slices.Repeat([]float32{1}, n), func(x []complex64) float64 { return weight * kernel.Shrink(x, weight) }
	for name, c := range map[string]struct {
		solver  Solver
		a       []float32
		y, want []complex64
		penalty float64
	}{
		"CG":    {NewCG(diagonal(a, y), weight, nil), a, y, ridge, weight * kernel.Energy(ridge)},
		"FISTA": {NewFISTA(diagonal(a, y), scaledL1), a, y, lasso, 2 * weight * kernel.Shrink(slices.Clone(lasso), 0)},
		"ADMM":  {NewADMM(diagonal(ones, step), weight, linop.NewGradient(fft.Shape{n, 1, 1}, 2)), ones, step, flattened, 2 * weight * (1 - weight/4)},
	} {
		var last Status
		if err := Run(t.Context(), c.solver, 1500, func(_ int, s Status) { last = s }); err != nil {
			t.Fatal(name, err)
		}
		if d := phantom.Distance(c.solver.Solution(), c.want); d > 1e-3 {
			t.Errorf("%s is off by %g", name, d)
		}
		model := make([]complex64, n)
		kernel.MulReal(model, c.want, c.a)
		if norm, penalty := phantom.Distance(model, c.y), c.penalty/kernel.Energy(c.y); math.Abs(last.ErrorNorm-norm)+math.Abs(last.Penalty-penalty) > 2e-3 {
			t.Errorf("%s reports %+v, want %g and %g", name, last, norm, penalty)
		}
		if allocations := testing.AllocsPerRun(3, func() { c.solver.Step() }); allocations > 0 {
			t.Errorf("%s allocates %v times a step", name, allocations)
		}
	}
}

func TestRunStopsOnDivergenceAndCancellation(t *testing.T) {
	p, free := diagonal([]float32{30, 30}, []complex64{1, 2}), func([]complex64) float64 { return 0 }
	if err := Run(t.Context(), NewFISTA(p, free), 100, func(int, Status) {}); !errors.Is(err, ErrDiverged) {
		t.Errorf("too long a step gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	steps := 0
	if err := Run(ctx, NewFISTA(p, free), 100, func(int, Status) { steps++; cancel() }); !errors.Is(err, context.Canceled) || steps != 1 {
		t.Errorf("%v after %d steps", err, steps)
	}
}

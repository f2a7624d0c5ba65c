package solve

import (
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/memory"
)

// tolerance is the residual, as a share of the first, at which conjugate gradients have converged.
const tolerance = 1e-4

// CG minimises ‖A·x - y‖² + weight·xᴴ·R·x by conjugate gradients (Hestenes and Stiefel, 1952).
type CG struct {
	problem   Problem
	roughness Map // R; nil is the identity
	weight    float32

	x, residual, direction, product, rough []complex64
	energy, enough                         float64 // of the residual
}

// NewCG prepares the solver. A nil roughness gives Tikhonov's penalty.
func NewCG(p Problem, weight float64, roughness Map) *CG {
	n := len(p.Projection)
	c := &CG{problem: p, roughness: roughness, weight: float32(weight)}
	c.x, c.residual, c.direction, c.product = memory.Complex(n), memory.Complex(n), memory.Complex(n), memory.Complex(n)
	if roughness != nil {
		c.rough = memory.Complex(n)
	}
	copy(c.residual, p.Projection)
	c.restart()
	c.enough = tolerance * tolerance * c.energy
	return c
}

// Solution implements Solver.
func (c *CG) Solution() []complex64 { return c.x }

// restart forgets earlier directions, as it must after the residual was changed.
func (c *CG) restart() {
	copy(c.direction, c.residual)
	c.energy = kernel.Energy(c.residual)
}

func (c *CG) applyRoughness(x []complex64) []complex64 {
	if c.roughness == nil {
		return x
	}
	c.roughness(c.rough, x)
	return c.rough
}

// advance reports whether there was anything left to gain.
func (c *CG) advance() bool {
	c.problem.Normal(c.product, c.direction)
	kernel.Blend(c.product, 1, c.product, c.weight, c.applyRoughness(c.direction))
	curvature := real(kernel.Dot(c.direction, c.product))
	if curvature <= 0 {
		return false
	}
	step, before := float32(c.energy/curvature), c.energy
	kernel.Blend(c.x, 1, c.x, step, c.direction)
	kernel.Blend(c.residual, 1, c.residual, -step, c.product)
	c.energy = kernel.Energy(c.residual)
	kernel.Blend(c.direction, 1, c.residual, float32(c.energy/before), c.direction)
	return true
}

// Step implements Solver.
func (c *CG) Step() Status {
	moved := c.advance()
	penalty := float64(c.weight) * real(kernel.Dot(c.x, c.applyRoughness(c.x)))
	// (Aᴴ·A + weight·R)·x is the projection less the residual.
	model := real(kernel.Dot(c.x, c.problem.Projection)-kernel.Dot(c.x, c.residual)) - penalty
	return Status{c.problem.misfit(c.x, model), c.problem.share(penalty), !moved || c.energy <= c.enough}
}

package recon

import (
	"context"
	"fmt"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/solve"
	"forge-studio/internal/volume"
)

// problem is that of finding the image which encoding takes to data.
func problem(encoding linop.Operator, data []complex64, shape fft.Shape) solve.Problem {
	p := solve.Problem{Normal: encoding.Normal, Projection: memory.Complex(shape.Len()), Energy: kernel.Energy(data)}
	encoding.Adjoint(p.Projection, data)
	return p
}

// iterate runs a solver for one image. A few slices of the first frame, spread over the stack,
// stream their convergence; more curves would say nothing new.
func (j *Job) iterate(ctx context.Context, s solve.Solver, iterations int, image kspace.Image, r *Result) error {
	const mostCurves = 4
	slices := len(j.Layout.Slices)
	every := (slices + mostCurves - 1) / mostCurves
	if image.Frame > 0 || image.Slice%every != every/2 {
		return solve.Run(ctx, s, iterations, func(int, solve.Status) {})
	}
	curve, alone := fmt.Sprintf("Slice %d", image.Slice+1), slices*len(j.Layout.Frames) == 1
	if slices == 1 {
		curve = "Image"
	}
	if alone {
		j.Report.Progress("Iterating", 0, iterations)
		defer j.Report.Progress("Iterating", iterations, iterations)
	}
	draw := func() *volume.Volume { return r.draft(image, s.Solution()) }
	return solve.Run(ctx, s, iterations, func(step int, status solve.Status) {
		j.Report.Iteration(curve, step, status.ErrorNorm, status.Penalty)
		j.Report.Preview(curve, step, draw)
		if alone && step < iterations {
			j.Report.Progress("Iterating", step, iterations)
		}
	})
}

package linalg

import (
	"math"
	"slices"
	"testing"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/recon/team"
)

func random(rows, cols int) *Matrix { return &Matrix{rows, cols, phantom.Random(rows*cols, 1)} }

func adjoint(m *Matrix) *Matrix { return m.Transposed().Conjugate() }

func TestCovarianceIsTheProductWithTheAdjoint(t *testing.T) {
	m := random(19, 700)
	if d := phantom.Distance(Covariance(team.New(t.Context(), 1), m).Data, Mul(m, adjoint(m)).Data); d > 1e-5 {
		t.Errorf("off by %g", d)
	}
}

func TestEigenRebuildsTheMatrix(t *testing.T) {
	solo := team.New(t.Context(), 1)
	for _, a := range []*Matrix{
		Covariance(solo, random(1, 3)), Covariance(solo, random(2, 3)), Covariance(solo, random(61, 90)),
		Covariance(solo, random(50, 7)), Identity(9), New(5, 5),
	} {
		n := a.Rows
		e := NewEigen(solo, &Matrix{n, n, slices.Clone(a.Data)})
		v := e.Vectors(n)
		if d := phantom.Distance(Mul(v, adjoint(v)).Data, Identity(n).Data); d > 1e-5 {
			t.Errorf("size %d: the vectors are off orthonormal by %g", n, d)
		}
		scaled := e.Vectors(n).Conjugate()
		for i, value := range e.Values {
			kernel.Scale(scaled.Row(i), float32(value), scaled.Row(i))
			if i > 0 && value > e.Values[i-1] {
				t.Errorf("size %d: value %d is out of order", n, i)
			}
		}
		if d := phantom.Distance(Mul(v.Transposed(), scaled).Data, a.Data); d > 1e-5 {
			t.Errorf("size %d: off by %g", n, d)
		}
	}
}

func TestInverseRootWhitensAndSurvivesADeadChannel(t *testing.T) {
	solo := team.New(t.Context(), 1)
	noise := Mul(random(6, 6), random(6, 200))
	clear(noise.Row(2))
	want := Identity(6)
	want.Row(2)[2] = 0
	white := Mul(InverseRoot(Covariance(solo, noise), 0), noise)
	if d := phantom.Distance(Covariance(solo, white).Data, want.Data); d > 1e-3 || math.IsNaN(d) {
		t.Errorf("off by %g", d)
	}
}

func TestFitFindsTheWeights(t *testing.T) {
	weights, sources := random(3, 11), random(11, 100)
	if d := phantom.Distance(Fit(team.New(t.Context(), 1), Mul(weights, sources), sources, 0).Data, weights.Data); d > 1e-5 {
		t.Errorf("off by %g", d)
	}
}

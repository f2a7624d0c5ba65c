package fft

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"forge-studio/internal/recon/phantom"
)

func TestGridEqualsDirectDFT(t *testing.T) {
	shapes := []Shape{{7, 8, 9}, {10, 3, 2}, {9, 67, 1}, {1, 1, 77}, {134, 2, 1}, {320, 1, 1}, {3, 256, 1}, {1, 1000, 1}}
	for n := 1; n <= 64; n++ {
		shapes = append(shapes, Shape{n, 2, 1})
	}
	for _, shape := range shapes {
		for _, dir := range []Direction{Forward, Inverse} {
			x := phantom.Random(shape.Len(), 1)
			got := slices.Clone(x)
			NewGrid(shape, Axes{true, true, true}).Transform(got, dir)
			for k := range got {
				var want complex128
				for j, value := range x {
					var cycles float64
					for a, b, axis := j, k, 0; axis < 3; a, b, axis = a/shape[axis], b/shape[axis], axis+1 {
						cycles += float64(a%shape[axis]*(b%shape[axis])) / float64(shape[axis])
					}
					want += complex128(value) * cmplx.Rect(1, float64(2*dir-1)*2*math.Pi*cycles)
				}
				if cmplx.Abs(want-complex128(got[k])) > 3e-6*math.Sqrt(float64(len(x))) {
					t.Fatalf("shape %v, direction %d, element %d: %v, want %v", shape, dir, k, got[k], want)
				}
			}
		}
	}
}

func BenchmarkTile(b *testing.B) {
	for _, n := range []int{64, 128, 160, 256, 320, 448, 512} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			plan, src, dst := NewPlan(n), phantom.Random(n*lanes, 1), make([]complex64, n*lanes)
			for b.Loop() {
				plan.Tile(dst, lanes, src, lanes, Forward)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n*lanes), "ns/point")
		})
	}
}

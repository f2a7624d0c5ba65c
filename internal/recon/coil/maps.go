package coil

import (
	"math"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/linop"
	"forge-studio/internal/recon/memory"
	"forge-studio/internal/recon/team"
)

const lanes = kernel.Lanes

// Maps are coil sensitivities on a coarse grid whose first and last points lie on the edges of the
// field of view.
type Maps struct {
	Shape fft.Shape
	// Data has a row for each coil, then one for the eigenvalue, which is near 1 in the object.
	Data *linalg.Matrix
}

// Uniform returns the map of a single coil.
func Uniform() *Maps {
	return &Maps{fft.Shape{1, 1, 1}, &linalg.Matrix{Rows: 2, Cols: 1, Data: []complex64{1, 1}}}
}

// Coils is the number of maps.
func (m *Maps) Coils() int { return m.Data.Rows - 1 }

// stencil makes one fine point from the coarse ones from first on.
type stencil struct {
	first   int
	weights []complex64
}

// stencils interpolates with the cubic through the four nearest points.
func stencils(coarse, fine int) []stencil {
	list := make([]stencil, fine)
	for i := range list {
		at := (float64(i-fine/2)/float64(fine) + 0.5) * float64(coarse-1)
		points := min(4, coarse)
		first := max(0, min(int(math.Floor(at))-1, coarse-points))
		list[i].first = first
		for j := range points {
			weight := 1.0
			for other := range points {
				if other != j {
					weight *= (at - float64(first+other)) / float64(j-other)
				}
			}
			list[i].weights = append(list[i].weights, complex(float32(weight), 0))
		}
	}
	return list
}

// Expand interpolates the maps to an image's grid. Their root-sum-of-squares is 1, or 0 where the
// eigenvalue is below crop.
func (m *Maps) Expand(t *team.Team, shape fft.Shape, crop float32) *linop.Slabs {
	maps, coarse := linop.NewSlabs(shape, m.Coils()), m.Shape
	alongX, alongY, alongZ := stencils(coarse[0], shape[0]), stencils(coarse[1], shape[1]), stencils(coarse[2], shape[2])
	plane := shape[1] * lanes
	type scratch struct {
		rows, planes, fine []complex64
		scales             []float32
	}
	workers := team.Each(t, func() scratch {
		return scratch{make([]complex64, coarse[1]*lanes), memory.Complex(m.Data.Rows * coarse[2] * plane), make([]complex64, m.Data.Rows*plane), make([]float32, plane)}
	})
	t.Run(maps.Count(), func(worker, slab int) {
		w, columns := &workers[worker], alongX[slab*lanes:min((slab+1)*lanes, shape[0])]
		first, last := columns[0].first, columns[len(columns)-1]
		toLanes := linalg.New(last.first+len(last.weights)-first, lanes)
		for lane, s := range columns {
			for j, weight := range s.weights {
				toLanes.Row(s.first - first + j)[lane] = weight
			}
		}
		for p := range m.Data.Rows * coarse[2] {
			for y := range coarse[1] {
				kernel.CombineRows(w.rows[y*lanes:][:lanes], m.Data.Data[(p*coarse[1]+y)*coarse[0]+first:][:toLanes.Rows], toLanes.Data, lanes)
			}
			for y, s := range alongY {
				kernel.CombineRows(w.planes[p*plane+y*lanes:][:lanes], s.weights, w.rows[s.first*lanes:], lanes)
			}
		}
		for z, s := range alongZ {
			for row := range m.Data.Rows {
				kernel.CombineRows(w.fine[row*plane:][:plane], s.weights, w.planes[(row*coarse[2]+s.first)*plane:], plane)
			}
			normalise(w.fine[:m.Coils()*plane], w.scales)
			for i, eigenvalue := range w.fine[m.Coils()*plane:] {
				if w.scales[i] = 1; crop > 0 && real(eigenvalue) < crop {
					w.scales[i] = 0
				}
			}
			for coil := range m.Coils() {
				kernel.MulReal(maps.Slab(slab, coil)[z*plane:][:plane], w.fine[coil*plane:], w.scales)
			}
		}
	})
	return maps
}

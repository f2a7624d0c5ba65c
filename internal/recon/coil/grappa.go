package coil

import (
	"errors"
	"slices"

	"forge-studio/internal/recon/fft"
	"forge-studio/internal/recon/kspace"
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// GRAPPA makes each missing line from the acquired ones around it, in all coils (Griswold et al.,
// MRM 47:1202, 2002). It fits any lattice of the same steps, whatever its origin.
type GRAPPA struct {
	lattice kspace.Lattice
	width   int      // of the kernel, along the readout
	kernels []filler // for each class of position; the first is unused
}

type filler struct {
	sources []kspace.Position // relative to the missing line
	weights *linalg.Matrix    // from source, readout offset and coil, to coil
}

// NewGRAPPA fits the kernels to the calibration block, with a ridge as in linalg.Fit.
func NewGRAPPA(t *team.Team, block *kspace.Block, lattice kspace.Lattice, ridge float64) (*GRAPPA, error) {
	lattice.Origin = kspace.Position{}
	g := &GRAPPA{lattice: lattice, width: 5, kernels: make([]filler, lattice.Acceleration())}
	if block.Shape[2] > 1 {
		g.width = 3
	}
	for class := 1; class < len(g.kernels); class++ {
		k := &g.kernels[class]
		var low [3]int
		var places fft.Shape
		// Take the widest neighbourhood that the block can pin down.
		for _, reach := range []int{2, 1} {
			k.sources = g.neighbours(kspace.Position{Y: class % lattice.StepY, Z: class / lattice.StepY}, reach, block.Shape[2] > 1)
			low, places = g.fit(k.sources, block.Shape)
			if min(places[1], places[2]) > 0 && 3*places[1] >= block.Shape[1] && places.Len() >= 2*len(k.sources)*g.width*block.Data.Rows {
				break
			}
		}
		if slices.Min(places[:]) < 1 {
			return nil, errors.New("the calibration data have too few lines for GRAPPA at this acceleration; try cartesian-sense")
		}
		var offsets [][3]int
		for _, s := range k.sources {
			for x := range g.width {
				offsets = append(offsets, [3]int{x, s.Y - low[1], s.Z - low[2]})
			}
		}
		k.weights = linalg.Fit(t, patches(block, [][3]int{{g.width / 2, -low[1], -low[2]}}, places), patches(block, offsets, places), ridge)
	}
	return g, t.Err()
}

// neighbours lists the lattice points within reach steps of target along y, and one step along z.
func (g *GRAPPA) neighbours(target kspace.Position, reach int, volume bool) (sources []kspace.Position) {
	reachY, reachZ := reach*g.lattice.StepY-1, 0
	if volume {
		reachY, reachZ = g.lattice.StepY+reach-2, g.lattice.StepZ+reach-2
	}
	for z := -reachZ; z <= reachZ; z++ {
		for y := -reachY; y <= reachY; y++ {
			if g.lattice.Class(kspace.Position{Y: target.Y + y, Z: target.Z + z}) == 0 {
				sources = append(sources, kspace.Position{Y: y, Z: z})
			}
		}
	}
	return sources
}

// fit returns the corner of a kernel's bounds, and how many places it has in a block.
func (g *GRAPPA) fit(sources []kspace.Position, block fft.Shape) (low [3]int, places fft.Shape) {
	var high [3]int
	for _, s := range sources {
		low[1], low[2], high[1], high[2] = min(low[1], s.Y), min(low[2], s.Z), max(high[1], s.Y), max(high[2], s.Z)
	}
	return low, fft.Shape{block[0] - g.width + 1, block[1] - high[1] + low[1], block[2] - high[2] + low[2]}
}

// Fill returns h with the missing lines of its outline. lattice says where the acquired ones lie.
func (g *GRAPPA) Fill(t *team.Team, h *kspace.Hybrid, lattice kspace.Lattice) *kspace.Hybrid {
	full := kspace.NewHybrid(h.Width, h.Coils, kspace.Outline(h.Positions))
	acquired := make(map[kspace.Position]int, len(h.Positions))
	for line, at := range h.Positions {
		acquired[at] = line
	}
	plans := team.Each(t, func() *fft.Plan { return fft.NewPlan(h.Width) })
	spectra := make([]*linalg.Matrix, h.Coils)
	t.Run(h.Coils, func(worker, coil int) { spectra[coil] = h.Spectra(plans[worker], coil) })

	nx, most := h.Width, 0
	for _, k := range g.kernels {
		most = max(most, len(k.sources))
	}
	type scratch struct{ sources, made, line []complex64 }
	workers := team.Each(t, func() scratch {
		return scratch{make([]complex64, most*g.width*h.Coils*nx), make([]complex64, h.Coils*nx), make([]complex64, kspace.Slabs(nx)*lanes)}
	})
	t.Run(len(full.Positions), func(worker, line int) {
		w, at := &workers[worker], full.Positions[line]
		if own, ok := acquired[at]; ok {
			for coil := range h.Coils {
				h.Line(w.line, coil, own)
				full.SetLine(coil, line, w.line)
			}
			return
		}
		k := &g.kernels[lattice.Class(at)]
		if k.weights == nil {
			return // a line of the lattice itself was lost
		}
		for row := range k.weights.Cols {
			s, to := k.sources[row/(g.width*h.Coils)], w.sources[row*nx:][:nx]
			source, ok := acquired[kspace.Position{Y: at.Y + s.Y, Z: at.Z + s.Z}]
			if !ok {
				clear(to)
				continue
			}
			from := spectra[row%h.Coils].Row(source)
			copy(to[copy(to, from[fft.Wrap(row/h.Coils%g.width-g.width/2, nx):]):], from)
		}
		linalg.MulInto(w.made, k.weights, w.sources, nx)
		plans[worker].Rows(w.made, nx, h.Coils, fft.Inverse)
		for coil := range h.Coils {
			made := w.made[coil*nx:][:nx]
			copy(w.line[copy(w.line, made[nx-nx/2:]):nx], made)
			full.SetLine(coil, line, w.line)
		}
	})
	return full
}

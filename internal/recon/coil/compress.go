// Package coil learns what parallel imaging needs to know about the receive coils: virtual coils,
// ESPIRiT maps and GRAPPA kernels.
package coil

import (
	"forge-studio/internal/recon/linalg"
	"forge-studio/internal/recon/team"
)

// The automatic number of virtual coils lies between these, and keeps this share of the signal.
const (
	fewestVirtual = 8
	mostVirtual   = 24
	keptShare     = 0.9999
)

// Compress returns the mix that takes the rows of data to their count principal components (Huang
// et al., MRI 26:133, 2008). A count of 0 keeps those that carry the signal.
func Compress(t *team.Team, data *linalg.Matrix, count int) *linalg.Matrix {
	eigen := linalg.NewEigen(t, linalg.Covariance(t, data))
	if count == 0 {
		count = carrying(eigen.Values)
	}
	return eigen.Vectors(min(count, data.Rows)).Conjugate()
}

// carrying counts the components that hold keptShare of the energy above the noise, for which the
// weakest stands.
func carrying(energies []float64) int {
	noise, total := max(0, energies[len(energies)-1]), 0.0
	for _, energy := range energies {
		total += energy - noise
	}
	count := 0
	for kept := 0.0; count < min(len(energies), mostVirtual) && (count < fewestVirtual || kept < keptShare*total); count++ {
		kept += energies[count] - noise
	}
	return count
}

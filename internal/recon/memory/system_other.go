//go:build !linux

package memory

import "math"

// allowance has no limit to report: only Linux has cgroups and enforces the memory rlimits.
func allowance() float64 { return math.Inf(1) }

func preferHugePages([]complex64) {}

// Package memory says how much memory a reconstruction may take, and hands out its large arrays.
package memory

import (
	"fmt"
	"math"

	"github.com/shirou/gopsutil/v3/mem"
)

// Available returns the least of the free RAM, what the cgroup has left and what the rlimits
// allow, in bytes.
func Available() float64 {
	free := math.Inf(1)
	if system, err := mem.VirtualMemory(); err == nil && system.Available > 0 {
		free = float64(system.Available)
	}
	const inHand = 8 << 20 // the heap has this much to spare
	return max(inHand, min(free, allowance()))
}

// Check refuses work that needs more bytes than are available.
func Check(needed, available float64) error {
	if needed <= available {
		return nil
	}
	return fmt.Errorf("this reconstruction needs about %s of memory and only %s is available; free some, or use a larger machine",
		format(needed), format(available))
}

func format(bytes float64) string {
	if bytes >= 1<<30 {
		return fmt.Sprintf("%.1f GiB", bytes/(1<<30))
	}
	return fmt.Sprintf("%.0f MiB", bytes/(1<<20))
}

// Complex returns n zeros. A large array gets huge pages where the system offers them, which
// saves most of the time that its first use would take.
func Complex(n int) []complex64 {
	data := make([]complex64, n)
	preferHugePages(data)
	return data
}

// Grow returns n numbers of any value, in the space of data where that is enough.
func Grow(data []complex64, n int) []complex64 {
	if cap(data) >= n {
		return data[:n]
	}
	return Complex(n)
}

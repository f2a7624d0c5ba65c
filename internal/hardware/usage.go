package hardware

import (
	"context"

	"github.com/shirou/gopsutil/v3/cpu"
	"github.com/shirou/gopsutil/v3/mem"

	"forge-studio/internal/event"
)

// Sample measures the machine's load. The processor's is the mean since the call before.
func Sample(ctx context.Context) event.Usage {
	usage := event.Usage{GPU: gpuUsage(ctx)}
	if percent, err := cpu.PercentWithContext(ctx, 0, false); err == nil && len(percent) > 0 && percent[0] >= 0 {
		usage.CPUPercent = percent[0]
	}
	if memory, err := mem.VirtualMemoryWithContext(ctx); err == nil {
		usage.MemoryUsed, usage.MemoryTotal = memory.Total-memory.Available, memory.Total
	}
	return usage
}

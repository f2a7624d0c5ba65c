package hardware

import (
	"context"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"forge-studio/internal/event"
	"forge-studio/internal/locate"
	"forge-studio/internal/proc"
)

const appleSilicon = runtime.GOOS == "darwin" && runtime.GOARCH == "arm64"

func variantFor(found []GPU) string {
	switch {
	case appleSilicon:
		return "metal"
	case len(found) > 0:
		return "cuda"
	}
	return "cpu"
}

func gpus(ctx context.Context) []GPU {
	found := []GPU{}
	if appleSilicon {
		chip, _ := proc.Output(ctx, "/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string")
		return append(found, GPU{Name: chip})
	}
	for _, row := range queryNVIDIA(ctx, "memory.total", "name") {
		found = append(found, GPU{Name: row[1], MemoryBytes: mebibytes(row[0])})
	}
	return found
}

// queryNVIDIA returns a row of fields for each GPU, and none where there is no working driver.
func queryNVIDIA(ctx context.Context, fields ...string) (rows [][]string) {
	smi, installed := locate.Program("nvidia-smi")
	if !installed {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	table, err := proc.Output(ctx, smi, "--query-gpu="+strings.Join(fields, ","), "--format=csv,noheader,nounits")
	if err != nil {
		return nil
	}
	for line := range strings.Lines(table) {
		if row := strings.SplitN(strings.TrimSpace(line), ", ", len(fields)); len(row) == len(fields) {
			rows = append(rows, row)
		}
	}
	return rows
}

// whole gives 0 for a field that the driver cannot fill, which it writes as [N/A].
func whole(field string) uint64 {
	number, _ := strconv.ParseUint(field, 10, 64)
	return number
}

func mebibytes(field string) uint64 { return whole(field) << 20 }

func gpuUsage(ctx context.Context) (busiest *event.GPUUsage) {
	if appleSilicon {
		listing, _ := proc.Output(ctx, "/usr/sbin/ioreg", "-r", "-d", "1", "-w", "0", "-c", "IOAccelerator")
		if match := regexp.MustCompile(`"Device Utilization %"=(\d+)`).FindStringSubmatch(listing); match != nil {
			return &event.GPUUsage{Percent: float64(whole(match[1]))}
		}
		return nil
	}
	for _, row := range queryNVIDIA(ctx, "utilization.gpu", "memory.used", "memory.total") {
		if percent := float64(whole(row[0])); busiest == nil || percent > busiest.Percent {
			busiest = &event.GPUUsage{Percent: percent, MemoryUsed: mebibytes(row[1]), MemoryTotal: mebibytes(row[2])}
		}
	}
	return busiest
}

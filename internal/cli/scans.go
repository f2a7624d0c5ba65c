package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"forge-studio/internal/studio"
)

func (a *app) infoCommand() *cobra.Command {
	var measurement int
	cmd := &cobra.Command{Use: "info FILE", Short: "Show a scan's header and the workflows that match it", Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := a.studio.Inspect(cmd.Context(), args[0], measurement)
			if err != nil {
				return err
			}
			return a.print(info, func() { a.table(infoRows(info)) })
		}}
	cmd.Flags().IntVar(&measurement, "measurement", 0, "describe measurement `N`, counted from 1 (default: the last)")
	return cmd
}

func infoRows(info studio.ScanInfo) [][]string {
	var rows [][]string
	add := func(name, value string, known bool) {
		if known && value != "" {
			rows = append(rows, []string{name, value})
		}
	}
	add("Format", info.Format, true)
	add("Vendor", info.Vendor, true)
	add("Model", info.Model, true)
	add("Software", info.Software, true)
	add("Protocol", info.Protocol, true)
	add("Sequence", info.Sequence, true)
	add("Field strength", fmt.Sprintf("%.3g T", info.FieldStrengthT), info.FieldStrengthT > 0)
	add("Channels", strconv.Itoa(info.Channels), true)
	add("Slices", strconv.Itoa(info.Slices), true)
	add("Matrix", fmt.Sprintf("%d x %d x %d", info.Matrix[0], info.Matrix[1], info.Matrix[2]), info.Matrix[0] > 0)
	add("Field of view", fmt.Sprintf("%.4g x %.4g x %.4g mm", info.FOVmm[0], info.FOVmm[1], info.FOVmm[2]), info.FOVmm[0] > 0)
	add("Trajectory", info.Trajectory, true)
	add("Sampling", info.Sampling, true)
	for i, name := range info.MeasurementNames {
		if i+1 == info.Measurement {
			name += " (shown here)"
		}
		add(fmt.Sprintf("Measurement %d", i+1), name, info.Measurements > 1)
	}
	for _, match := range info.Matches {
		add("Workflow", match.ID+": "+match.Reason, true)
	}
	for _, warning := range info.Warnings {
		add("Warning", warning, true)
	}
	return rows
}

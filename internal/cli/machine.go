package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"forge-studio/internal/hardware"
	"forge-studio/internal/settings"
	"forge-studio/internal/studio"
	"forge-studio/internal/version"
	"forge-studio/internal/workflow"
)

func (a *app) settingsCommand() *cobra.Command {
	keys := func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return settings.Keys(), cobra.ShellCompDirectiveNoFileComp
	}
	then := func(change error, key string) error {
		if change != nil || !a.json {
			return change
		}
		return a.printSettings(key)
	}
	return group("settings", "Show and change the settings",
		&cobra.Command{Use: "get [KEY]", Short: "Show one setting, or all", Args: takes(0, 1), ValidArgsFunction: keys,
			RunE: func(_ *cobra.Command, args []string) error { return a.printSettings(strings.Join(args, "")) }},
		&cobra.Command{Use: "set KEY VALUE", Short: "Change a setting", Args: takes(2, 2), ValidArgsFunction: keys,
			Example: "  forge-studio settings set python.path ~/envs/mri/bin/python",
			RunE: func(_ *cobra.Command, args []string) error {
				return then(a.studio.SetSetting(args[0], args[1]), args[0])
			}},
		&cobra.Command{Use: "reset [KEY]", Short: "Return one setting, or all, to the default", Args: takes(0, 1), ValidArgsFunction: keys,
			RunE: func(_ *cobra.Command, args []string) error {
				key := strings.Join(args, "")
				return then(a.studio.ResetSettings(key), key)
			}})
}

func (a *app) printSettings(key string) error {
	current := a.studio.Settings()
	if key != "" {
		value, err := current.Get(key)
		if err != nil {
			return err
		}
		return a.print(value, func() { fmt.Fprintln(a.out, workflow.FormatValue(value)) })
	}
	return a.print(current, func() {
		var rows [][]string
		for _, key := range settings.Keys() {
			rows = append(rows, []string{key, workflow.FormatValue(current.Values()[key])})
		}
		a.table(rows)
	})
}

func (a *app) cacheCommand() *cobra.Command {
	list := &cobra.Command{Use: "list", Short: "List the cached stages, the most recently used first", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			entries, err := a.studio.CacheEntries()
			if err != nil {
				return err
			}
			return a.print(entries, func() {
				rows := [][]string{{"ENTRY", "LAST USED", "SIZE", "WORKFLOW", "STAGE", "INPUT"}}
				for _, e := range entries {
					rows = append(rows, []string{e.Name, e.LastUsed.Format(time.DateTime), byteSize(e.Bytes), cmp.Or(e.Workflow, "(damaged)"), e.Stage, e.Input})
				}
				a.table(rows)
				fmt.Fprintf(a.out, "%s of %g GB in %s\n", byteSize(studio.UsageOf(entries).Bytes), a.studio.Settings().Cache.MaxGB, a.studio.Folders().Cache)
			})
		}}
	var all bool
	prune := &cobra.Command{Use: "prune", Short: "Remove damaged entries, and old ones past the setting cache.max_gb", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			removed, err := a.studio.PruneCache(all)
			if err != nil {
				return err
			}
			return a.print(removed, func() { fmt.Fprintf(a.out, "Removed %d entries (%s)\n", removed.Entries, byteSize(removed.Bytes)) })
		}}
	prune.Flags().BoolVar(&all, "all", false, "empty the cache")
	return group("cache", "List and prune the stage cache", list, prune)
}

func (a *app) doctorCommand() *cobra.Command {
	return &cobra.Command{Use: "doctor", Short: "Show the hardware, interpreters and folders that are in use", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			report, folders := a.studio.Detect(cmd.Context()), a.studio.Folders()
			return a.print(struct {
				hardware.Report
				Version string           `json:"version"`
				Folders settings.Folders `json:"folders"`
			}{report, version.Number, folders}, func() { a.table(doctorRows(report, folders)) })
		}}
}

func doctorRows(report hardware.Report, folders settings.Folders) [][]string {
	rows := [][]string{{"FORGE Studio", version.Number + " on " + report.OS}, {"CPU", fmt.Sprintf("%s, %d cores", report.CPU, report.Cores)},
		{"Memory", byteSize(int64(report.MemoryBytes))}}
	for _, gpu := range report.GPUs {
		rows = append(rows, []string{"GPU", gpu.Name})
	}
	if len(report.GPUs) == 0 {
		rows = append(rows, []string{"GPU", "none found"})
	}
	for _, tool := range report.Tools {
		rows = append(rows, []string{tool.Name, cmp.Or(tool.Problem, tool.Version+" ("+tool.Path+")")})
	}
	return append(rows, []string{"Settings", folders.SettingsFile}, []string{"Workflows", folders.Workflows}, []string{"Modules", folders.Modules},
		[]string{"Jobs", folders.Jobs}, []string{"Cache", folders.Cache}, []string{"Logs", folders.Logs})
}

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{Use: "version", Short: "Show the version", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			return a.print(map[string]string{"version": version.Number, "os": runtime.GOOS, "arch": runtime.GOARCH},
				func() { fmt.Fprintln(a.out, "forge-studio", version.Number) })
		}}
}

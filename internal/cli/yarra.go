package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"forge-studio/internal/settings"
)

func (a *app) yarraCommand() *cobra.Command {
	var output string
	importMode := &cobra.Command{Use: "import MODE_FILE", Short: "Turn a mode into a workflow that runs its programs", Args: takes(1, 1),
		Example: "  forge-studio yarra import /opt/yarra/modes/GRASP.mode --output grasp.yaml",
		RunE: func(cmd *cobra.Command, args []string) error {
			imported, err := a.studio.ImportYarra(cmd.Context(), args[0], output)
			if err != nil {
				return err
			}
			a.warn(imported.Warnings)
			for _, program := range imported.Missing {
				a.warn([]string{"the program " + program + " is missing on this machine; install it, or correct its path in the workflow"})
			}
			return a.print(imported, func() { fmt.Fprintln(a.out, printable(imported.Path)) })
		}}
	importMode.Flags().StringVarP(&output, "output", "o", "", "the `YAML_FILE` to write, whose name gives the id (default: among your workflows)")
	exportMode := &cobra.Command{Use: "export ID|FILE --output MODE_FILE", Short: "Write a mode that runs a workflow", Args: takes(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := a.studio.ExportYarra(args[0], output); err != nil {
				return err
			}
			path := settings.AbsolutePath(output)
			return a.print(map[string]string{"path": path}, func() { fmt.Fprintln(a.out, printable(path)) })
		}}
	exportMode.Flags().StringVarP(&output, "output", "o", "", "the `MODE_FILE` to write")
	_ = exportMode.MarkFlagRequired("output")
	return group("yarra", "Import and export Yarra modes", importMode, exportMode)
}

func (a *app) warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(a.errOut, "Warning:", printable(warning))
	}
}

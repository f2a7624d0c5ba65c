package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"forge-studio/internal/workflow/pack"
)

func (a *app) packCommand() *cobra.Command {
	list := &cobra.Command{Use: "list", Short: "List the installed packs", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			packs := a.studio.Packs()
			return a.print(packs, func() {
				rows := [][]string{{"ID", "VERSION", "NAME", "WORKFLOWS"}}
				for _, p := range packs {
					a.warn(p.Warnings)
					rows = append(rows, []string{p.ID, p.Version, p.Name, strings.Join(p.Workflows, ", ")})
				}
				a.table(rows)
			})
		}}
	remove := &cobra.Command{Use: "remove ID", Short: "Remove an installed pack", Args: takes(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := a.studio.RemovePack(args[0]); err != nil {
				return err
			}
			return a.print(map[string]string{"removed": args[0]}, func() { fmt.Fprintln(a.out, "Removed", printable(args[0])) })
		}}
	var output string
	export := &cobra.Command{Use: "export ID --output FILE", Short: "Pack an installed pack, or a workflow with its modules", Args: takes(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			p, err := a.studio.ExportPack(args[0], output)
			if err != nil {
				return err
			}
			a.describePack(p)
			return a.print(p, func() { fmt.Fprintln(a.out, printable(p.Path)) })
		}}
	export.Flags().StringVarP(&output, "output", "o", "", "the .forgepack `FILE` to write")
	_ = export.MarkFlagRequired("output")
	return group("pack", "Install, list, remove and export packs of workflows", a.packInstallCommand(), list, remove, export)
}

func (a *app) packInstallCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{Use: "install FILE", Short: "Show what a .forgepack holds, and install it", Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := a.studio.InspectPack(args[0])
			if err != nil {
				return err
			}
			a.describePack(p)
			if !yes && !a.confirm(cmd.Context(), "Its scripts will run with your rights. Install it?") {
				return errors.Join(cmd.Context().Err(), errors.New("nothing was installed; if you trust the pack's scripts, give --yes"))
			}
			if p, err = a.studio.InstallPack(args[0], p.Digest); err != nil {
				return err
			}
			return a.print(p, func() { fmt.Fprintln(a.out, "Installed", printable(p.ID+" "+p.Version)) })
		}}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "install without asking")
	return cmd
}

func (a *app) describePack(p pack.Info) {
	fmt.Fprintln(a.errOut, printable(strings.TrimSuffix(p.Name+" "+p.Version+" by "+p.Author, " by ")))
	for _, part := range []struct {
		title string
		names []string
	}{{"Workflows", p.Workflows}, {"Scripts", p.Scripts}, {"Commands", p.Commands}, {"Colormaps", p.Colormaps}, {"Other files", p.Others}, {"Needs", p.Requires}} {
		if len(part.names) > 0 {
			fmt.Fprintf(a.errOut, "%s:\n  %s\n", part.title, printable(strings.Join(part.names, "\n  ")))
		}
	}
	a.warn(p.Warnings)
}

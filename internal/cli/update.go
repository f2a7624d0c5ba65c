package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"forge-studio/internal/event"
	"forge-studio/internal/update"
)

func (a *app) updateCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{Use: "update", Short: "Look for a newer release, and install it after a yes", Args: takes(0, 0),
		Long: "Look for a newer release on the channel that the setting updates.channel names, and install it after a yes.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			status, err := a.studio.CheckForUpdate(cmd.Context())
			if release := status.Release; err == nil && release != nil {
				fmt.Fprintf(a.errOut, "FORGE Studio %s\n\n%s\n\n", printable(release.Version), printable(strings.ReplaceAll(release.Notes, "\r", "")))
				if status.Manual == "" && (yes || a.confirm(cmd.Context(), "Download "+byteSize(release.Bytes)+" and install it?")) {
					err = a.installUpdate(cmd.Context())
				}
			}
			if err != nil {
				return &exitError{exitFailed, err}
			}
			status = a.studio.UpdateStatus()
			return a.print(status, func() { fmt.Fprintln(a.out, printable(updateOutcome(status))) })
		}}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "install without asking")
	return cmd
}

func (a *app) installUpdate(ctx context.Context) error {
	defer a.studio.Subscribe(func(e event.Event) {
		if e.Kind != event.KindUpdate || !isTerminal(os.Stderr) {
			return
		}
		if status := a.studio.UpdateStatus(); status.State == update.Downloading {
			fmt.Fprintf(a.errOut, "\r%8s of %s", byteSize(status.Received), byteSize(status.Release.Bytes))
		} else {
			fmt.Fprintf(a.errOut, "\r%30s\r", "")
		}
	})()
	if err := a.studio.DownloadUpdate(ctx); err != nil {
		return err
	}
	if err := a.studio.InstallUpdate(ctx); err != nil {
		return err
	}
	return a.studio.FinishUpdate(false)
}

func updateOutcome(status update.Status) string {
	switch {
	case status.State == update.Off:
		return "Updates are off: this build was made without a repository and a key for them."
	case status.State == update.Current:
		return "FORGE Studio " + status.Current + " is up to date."
	case status.State == update.Installed:
		return "Updated to " + status.Release.Version + "."
	case status.Manual != "":
		return status.Manual + "\n" + status.Release.URL
	}
	return "Version " + status.Release.Version + " is available; `forge-studio update --yes` installs it."
}

// showWindow restarts into a new version if the user chose to, once the window has closed.
func (a *app) showWindow(file string) error {
	if err := a.window(a.studio, file); err != nil {
		return err
	}
	return a.studio.FinishUpdate(true)
}

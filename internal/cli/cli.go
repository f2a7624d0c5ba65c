// Package cli is the command line.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"forge-studio/internal/applog"
	"forge-studio/internal/engine"
	"forge-studio/internal/studio"
	"forge-studio/internal/version"
)

// Exit statuses.
const (
	exitFailed    = 1
	exitUsage     = 2
	exitCancelled = 130
)

// exitError carries an exit status other than exitUsage. Its error may be nil.
type exitError struct {
	status int
	err    error
}

func (e *exitError) Error() string { return fmt.Sprint(e.err) }

// Window opens the desktop window with a file loaded, which may be empty.
type Window func(s *studio.Studio, file string) error

// app is what every command shares.
type app struct {
	studio *studio.Studio
	window Window
	// json is set by --json, and printed once its one document is on standard output.
	json, printed bool
	out, errOut   io.Writer
}

// Main runs a command, and returns the exit status.
func Main(args []string, window Window) (status int) {
	if len(args) > 0 && args[0] == "engine" {
		return engine.Main(args[1:], os.Stderr)
	}
	s, err := studio.Open(studio.Options{})
	if err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		return exitFailed
	}
	a := &app{studio: s, window: window, out: os.Stdout, errOut: os.Stderr}
	defer func() {
		if bug := recover(); bug != nil {
			s.Logger().Error().Str("trace", string(debug.Stack())).Msgf("panic: %v", bug)
			status = a.fail(&exitError{exitFailed, fmt.Errorf("FORGE Studio has a bug (%v); %s has the details", bug, applog.Path(s.Folders().Logs))})
		}
	}()
	defer s.Close()
	root := a.root()
	root.SetArgs(args)
	if err := root.Execute(); err != nil {
		for _, arg := range args { // the flags may not have been parsed
			a.json = a.json || arg == "--json"
		}
		return a.fail(err)
	}
	return 0
}

func (a *app) fail(err error) int {
	status := exitUsage
	if exit, ok := errors.AsType[*exitError](err); ok {
		status, err = exit.status, exit.err
	}
	if errors.Is(err, context.Canceled) {
		status, err = exitCancelled, errors.New("cancelled")
	}
	if err != nil {
		fmt.Fprintln(a.errOut, "Error:", printable(err.Error()))
		if a.json && !a.printed {
			_ = a.print(map[string]string{"error": err.Error()}, nil)
		}
	}
	return status
}

func (a *app) root() *cobra.Command {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the window
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "forge-studio [FILE]",
		Short: "Turn raw MRI data into images",
		Long: "FORGE Studio turns Siemens TWIX and ISMRMRD scans into images. Without a command it opens its window.\n\n" +
			"Exit status: 0 done; 1 a job failed; 2 bad usage, workflow or input; 130 cancelled.",
		Example:       "  forge-studio demo\n  forge-studio run meas.dat --output results",
		Version:       version.Number,
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          cobra.ArbitraryArgs,
		RunE:          a.openWindow,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			if !cmd.HasParent() {
				return // the window shows notices, and handles signals, itself
			}
			for _, notice := range a.studio.Notices() {
				fmt.Fprintln(a.errOut, "Settings:", printable(notice))
			}
			signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
			if !signal.Ignored(syscall.SIGHUP) { // it is, under nohup
				signals = append(signals, syscall.SIGHUP)
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), signals...)
			context.AfterFunc(ctx, stop) // a second Ctrl-C ends us at once
			cmd.SetContext(ctx)
		},
		SuggestionsMinimumDistance: 2,
	}
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print one JSON document on standard output")
	root.Flags().Bool("sample", false, "open the window with the sample scan")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.AddCommand(
		a.runCommand(), a.demoCommand(), a.infoCommand(), a.workflowsCommand(), a.validateCommand(),
		a.historyCommand(), a.resumeCommand(), a.rerunCommand(), a.batchCommand(), a.batchTaskCommand(), a.exportCommand(),
		a.yarraCommand(), a.packCommand(),
		a.settingsCommand(), a.cacheCommand(), a.doctorCommand(), a.updateCommand(), a.versionCommand(),
	)
	return root
}

func (a *app) openWindow(cmd *cobra.Command, args []string) error {
	if sample, _ := cmd.Flags().GetBool("sample"); sample {
		path, err := a.studio.SamplePath()
		if err != nil {
			return err
		}
		args = append(args, path)
	}
	if len(args) == 0 {
		return a.showWindow("")
	}
	if _, err := os.Stat(args[0]); err == nil && len(args) == 1 {
		return a.showWindow(args[0])
	}
	hint := "`forge-studio --help` lists the commands"
	if similar := cmd.SuggestionsFor(args[0]); len(similar) > 0 {
		hint = "did you mean " + similar[0] + "?"
	}
	return fmt.Errorf("%q is neither a command nor one file to open; %s", strings.Join(args, " "), hint)
}

// takes checks the number of a command's arguments, and shows its usage if that is wrong.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

// group is a command that only holds others.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ArbitraryArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		var names []string
		for _, sub := range cmd.Commands() {
			names = append(names, sub.Name())
		}
		return fmt.Errorf("usage: %s %s", cmd.CommandPath(), strings.Join(names, "|"))
	}}
	cmd.AddCommand(commands...)
	return cmd
}

// print writes value with --json, and otherwise calls text.
func (a *app) print(value any, text func()) error {
	if !a.json {
		text()
		return nil
	}
	a.printed = true
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

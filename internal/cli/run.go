package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"forge-studio/internal/history"
	"forge-studio/internal/studio"
	"forge-studio/internal/typed"
)

// runFlags are the flags that run, demo and batch share.
type runFlags struct {
	againFlags
	request studio.Request
	values  []string
	install bool
}

// againFlags are those of them that resume and rerun take too.
type againFlags struct {
	again   studio.Again
	timeout string
}

func (f *againFlags) add(flags *pflag.FlagSet) {
	flags.BoolVar(&f.again.NoCache, "no-cache", false, "neither read nor write the stage cache")
	flags.BoolVar(&f.again.AutoApprove, "auto-approve", false, "pass every gate without a review")
	flags.StringVar(&f.timeout, "timeout", "", "limit each stage to a `DURATION`, such as 90s or 2h")
}

func (f *againFlags) parse() (studio.Again, error) {
	f.again.Unattended = !canAsk()
	if f.timeout != "" {
		limit, err := typed.Duration(f.timeout)
		if err != nil {
			return f.again, fmt.Errorf("--timeout: %w", err)
		}
		f.again.TimeoutSeconds = limit.Seconds()
	}
	return f.again, nil
}

func (f *runFlags) add(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.StringVarP(&f.request.Workflow, "workflow", "w", "", "the workflow's `ID|FILE` (default: the scan's best match)")
	flags.StringArrayVar(&f.values, "set", nil, "change a parameter: `STEP.PARAM=VALUE` (may be repeated)")
	flags.StringVarP(&f.request.OutputDir, "output", "o", "", "make the job's folder inside `DIR` (default: the setting output.folder)")
	flags.IntVar(&f.request.Options.Measurement, "measurement", 0, "use measurement `N` of the file, counted from 1 (default: the last)")
	flags.StringVar(&f.request.Options.CalibrationPath, "calibration", "", "a calibration scan's `FILE`")
	f.againFlags.add(flags)
	flags.BoolVar(&f.install, "install-requirements", false, "make a virtual environment for missing python_requirements")
}

func (f *runFlags) parse(flags *pflag.FlagSet) (studio.Request, error) {
	again, err := f.againFlags.parse()
	r := f.request
	r.Unattended, r.Options.NoCache, r.Options.AutoApprove, r.Options.TimeoutSeconds = again.Unattended, again.NoCache, again.AutoApprove, again.TimeoutSeconds
	if flags.Changed("measurement") && r.Options.Measurement < 1 {
		return r, errors.New("--measurement counts from 1")
	}
	r.Options.Values = map[string]any{}
	for _, assignment := range f.values {
		key, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return r, fmt.Errorf("--set %s: write STEP.PARAM=VALUE, in quotes if it holds spaces", assignment)
		}
		if key != strings.TrimSpace(key) { // written as "key = value"
			value = strings.TrimSpace(value)
		}
		r.Options.Values[strings.TrimSpace(key)] = value
	}
	return r, err
}

func (a *app) runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{Use: "run INPUT", Short: "Run a scan through a workflow", Args: takes(1, 1),
		Long:    "Run a scan through a workflow, and print the paths of its results. Stages that have run before come from the cache.",
		Example: "  forge-studio run meas.dat\n  forge-studio run scan.h5 --workflow compressed-sensing --set cs.regularisation=0.02 --output results",
		RunE:    func(cmd *cobra.Command, args []string) error { return a.run(cmd, &flags, args[0]) }}
	flags.add(cmd.Flags())
	return cmd
}

func (a *app) demoCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{Use: "demo", Short: "Run the embedded sample scan", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			path, err := a.studio.SamplePath()
			if err != nil {
				return err
			}
			return a.run(cmd, &flags, path)
		}}
	flags.add(cmd.Flags())
	return cmd
}

func (a *app) run(cmd *cobra.Command, flags *runFlags, input string) error {
	return a.follow(cmd.Context(), input, func() (history.Record, error) {
		request, err := flags.parse(cmd.Flags())
		if err != nil {
			return history.Record{}, err
		}
		request.InputPath = input
		record, err := a.studio.Start(request)
		if installed, installErr := a.offerEnvironment(cmd.Context(), err, flags.install); installed {
			return a.studio.Start(request)
		} else if installErr != nil {
			err = installErr
		}
		return record, err
	})
}

// offerEnvironment installs the Python packages that a refusal names, if the user agrees.
func (a *app) offerEnvironment(ctx context.Context, refusal error, agreed bool) (installed bool, err error) {
	lacking, ok := errors.AsType[*studio.RequirementsError](refusal)
	if !ok || !agreed && !a.confirm(ctx, "Python lacks "+strings.Join(lacking.Missing, ", ")+". Make a virtual environment for this workflow?") {
		return false, nil
	}
	err = a.studio.CreateEnvironment(ctx, lacking.Workflow, func(line string) { fmt.Fprintln(a.errOut, printable(line)) })
	return err == nil, err
}

func (a *app) resumeCommand() *cobra.Command {
	return a.againCommand("resume JOB_ID", "Go on from a job's first unfinished stage", func(id string, again studio.Again) (history.Record, error) {
		if record, err := a.studio.Job(id); err == nil && record.State == history.Completed {
			return record, nil
		}
		return a.studio.Resume(id, again)
	})
}

func (a *app) rerunCommand() *cobra.Command {
	return a.againCommand("rerun JOB_ID", "Run an earlier job anew, with the same values", a.studio.Rerun)
}

func (a *app) againCommand(use, short string, start func(id string, again studio.Again) (history.Record, error)) *cobra.Command {
	var flags againFlags
	cmd := &cobra.Command{Use: use, Short: short, Long: short + ". The start of the id is enough, and the job's folder works too.", Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.follow(cmd.Context(), "", func() (history.Record, error) {
				again, err := flags.parse()
				if err != nil {
					return history.Record{}, err
				}
				return start(args[0], again)
			})
		}}
	flags.add(cmd.Flags())
	return cmd
}

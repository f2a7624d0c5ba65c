package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"forge-studio/internal/history"
)

func (a *app) historyCommand() *cobra.Command {
	var query history.Query
	cmd := &cobra.Command{Use: "history", Short: "List the jobs, newest first", Args: takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			page, err := a.studio.History(query)
			if err != nil {
				return err
			}
			rows, documents := [][]string{{"JOB", "STARTED", "STATE", "TOOK", "WORKFLOW", "INPUT"}}, []jobDocument{}
			for _, job := range page.Jobs {
				rows = append(rows, []string{fmt.Sprintf("%.8s", job.JobID), job.CreatedAt.Local().Format(time.DateTime), string(job.State),
					fmt.Sprintf("%.1f s", job.Seconds), job.WorkflowID, job.InputPath})
				if a.json {
					documents = append(documents, loadDocument(job))
				}
			}
			return a.print(documents, func() { a.table(rows) })
		}}
	cmd.Flags().IntVar(&query.Limit, "limit", 0, "list only the newest `N`")
	cmd.Flags().StringVar(&query.Search, "search", "", "list only jobs whose input or workflow holds these `WORDS`")
	return cmd
}

// loadDocument falls back on the index for a job whose folder is gone.
func loadDocument(job history.Summary) jobDocument {
	record, err := history.Load(job.JobDir)
	if err != nil {
		record = history.Record{JobID: job.JobID, State: job.State, WorkflowID: job.WorkflowID, InputPath: job.InputPath, JobDir: job.JobDir, Error: err.Error()}
	}
	return documentOf(record)
}

func (a *app) exportCommand() *cobra.Command {
	var output, subject string
	var anonymize bool
	cmd := &cobra.Command{Use: "export dicom|bids JOB_ID --output DIR", Short: "Export a job's images as DICOM or BIDS", Args: takes(2, 2),
		ValidArgs: []string{"dicom", "bids"},
		RunE: func(_ *cobra.Command, args []string) error {
			if output == "" {
				return errors.New("say where to export to, with --output DIR")
			}
			files, err := a.studio.Export(args[0], args[1], output, subject, anonymize)
			if err != nil {
				return err
			}
			return a.print(map[string]any{"output_paths": files}, func() { fmt.Fprintf(a.out, "Wrote %d files to %s\n", len(files), output) })
		}}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write into `DIR`")
	cmd.Flags().BoolVar(&anonymize, "anonymize", false, "leave out the patient's and the study's values")
	cmd.Flags().StringVar(&subject, "subject", "", "the subject's `LABEL`")
	return cmd
}

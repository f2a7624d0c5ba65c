package bridge

import (
	"errors"

	"forge-studio/internal/assets"
	"forge-studio/internal/feed"
	"forge-studio/internal/history"
)

const maxPage = 200

// Row is a job in the history's list. Thumbnail is an image id, or empty.
type Row struct {
	history.Summary
	Thumbnail string `json:"thumbnail"`
}

// Rows is a page of the history. Total counts all jobs that match.
type Rows struct {
	Total int   `json:"total"`
	Rows  []Row `json:"rows"`
}

// History returns a page of jobs, newest first.
func (a *API) History(query history.Query) (rows Rows, err error) {
	defer a.settle(&rows, &err)
	query.Offset = max(query.Offset, 0)
	if query.Limit < 1 || query.Limit > maxPage {
		query.Limit = maxPage
	}
	page, err := a.studio.History(query)
	rows.Total = page.Total
	for _, summary := range page.Jobs {
		row := Row{Summary: summary}
		if summary.Image != "" && assets.Within(summary.JobDir, summary.Image) == nil {
			row.Thumbnail, _ = a.assets.Images.ID(summary.Image)
		}
		rows.Rows = append(rows.Rows, row)
	}
	return rows, err
}

// Job returns a job's record.
func (a *API) Job(jobID string) (record history.Record, err error) {
	defer a.settle(&record, &err)
	if err := checkJobID(jobID); err != nil {
		return record, err
	}
	return a.studio.Job(jobID)
}

// JobLog returns the end of a job's log.
func (a *API) JobLog(jobID string) ([]feed.Line, error) {
	if err := checkJobID(jobID); err != nil {
		return nil, err
	}
	events, err := a.studio.JobEvents(jobID, feed.MaxLines)
	var lines []feed.Line
	for _, e := range events {
		if e.Log != nil {
			lines = append(lines, feed.LineOf(len(lines)+1, e))
		}
	}
	return lines, err
}

// DeleteJob removes a job and its folder.
func (a *API) DeleteJob(jobID string) error {
	if err := checkJobID(jobID); err != nil {
		return err
	}
	return a.studio.DeleteJob(jobID)
}

// ShowJob opens a job's folder in the file manager.
func (a *API) ShowJob(jobID string) error {
	record, err := a.Job(jobID)
	if err != nil {
		return err
	}
	return a.host.Open(record.JobDir)
}

// ExportJob writes a job's images as dicom or bids into a picked folder, and returns the number of files.
func (a *API) ExportJob(jobID, format, folder, subject string, anonymize bool) (files int, err error) {
	defer a.settle(&files, &err)
	if folder == "" {
		return 0, errors.New("choose a folder to export to")
	}
	if err := errors.Join(checkJobID(jobID), a.grants.Check(folder)); err != nil {
		return 0, err
	}
	written, err := a.studio.Export(format, jobID, folder, subject, anonymize)
	return len(written), err
}

package studio

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"forge-studio/internal/event"
	"forge-studio/internal/export"
	"forge-studio/internal/history"
	"forge-studio/internal/settings"
	"forge-studio/internal/volume/nifti"
)

// History returns a page of jobs, newest first.
func (s *Studio) History(query history.Query) (history.Page, error) { return s.index.List(query) }

// Job returns a job by its id, the start of its id, or its folder.
func (s *Studio) Job(jobID string) (history.Record, error) {
	if active, err := s.running(jobID); err == nil && active.Record().State == history.Running {
		return active.Record(), nil
	}
	summary, err := s.index.Find(jobID)
	if err == nil {
		return history.Load(summary.JobDir)
	}
	if _, missing := os.Stat(filepath.Join(jobID, history.RecordName)); missing == nil {
		return history.Load(settings.AbsolutePath(jobID))
	}
	return history.Record{}, err
}

// JobEvents returns the last events of a job, or all for a limit of 0.
func (s *Studio) JobEvents(jobID string, limit int) ([]event.Event, error) {
	record, err := s.Job(jobID)
	if err != nil {
		return nil, err
	}
	return history.Events(record.JobDir, limit)
}

// DeleteJob deletes a job's folder and its line in the history.
func (s *Studio) DeleteJob(jobID string) error {
	summary, err := s.index.Find(jobID)
	if err != nil {
		return err
	}
	defer s.announce(event.KindHistory)
	return s.index.Delete(summary)
}

// Export writes a completed job's images as dicom or bids, and returns the files.
func (s *Studio) Export(format, jobID, outputDir, subject string, anonymize bool) ([]string, error) {
	write, known := map[string]func(export.Request) ([]string, error){"dicom": export.DICOM, "bids": export.BIDS}[format]
	if !known {
		return nil, fmt.Errorf("%q is not a format for export; use dicom or bids", format)
	}
	record, err := s.Job(jobID)
	if err != nil {
		return nil, err
	}
	if record.State != history.Completed {
		return nil, fmt.Errorf("the job is %s, and only a completed one can be exported", record.State)
	}
	request := export.Request{Measurement: record.Options.Measurement, Description: record.WorkflowID, OutputDir: settings.AbsolutePath(outputDir),
		Subject: subject, Anonymize: anonymize, ScanPath: record.InputPath,
		Images: slices.DeleteFunc(slices.Clone(record.OutputPaths), func(path string) bool { return !nifti.IsName(path) })}
	if len(request.Images) == 0 {
		return nil, errors.New("the job has no NIfTI image among its outputs")
	}
	// Another file in the scan's place would put the wrong patient's name on the images.
	if digest, err := s.cache.Digests.Of(record.InputPath); err != nil || digest != record.InputDigests[record.InputPath] {
		if format == "dicom" && !anonymize {
			return nil, fmt.Errorf("%s has changed or gone, so the patient's values are not known; put it back, or export anonymised", record.InputPath)
		}
		request.ScanPath = ""
	} else if _, err := readHeader(record.InputPath, request.Measurement); err != nil {
		request.ScanPath = "" // the job began with a file that is no scan
	}
	return write(request)
}

package bridge

import (
	"fmt"
	"os"

	"forge-studio/internal/history"
	"forge-studio/internal/studio"
	"forge-studio/internal/uistate"
	"forge-studio/internal/workflow"
)

// Input is what the Setup tab shows of a file. Where it is no scan, Problem says what it is.
type Input struct {
	Path    string           `json:"path"`
	Bytes   int64            `json:"bytes"`
	Scan    *studio.ScanInfo `json:"scan"`
	Problem string           `json:"problem"`
	Patient Patient          `json:"patient"`
}

// Patient may be shown on the Setup tab, and nowhere else.
type Patient struct {
	Name      string `json:"name"`
	ID        string `json:"id"`
	BirthDate string `json:"birth_date"`
}

// Preflight says what a request would do, or why it cannot run.
type Preflight struct {
	Plan studio.Plan `json:"plan"`
	// Fields holds what is wrong with single values, by "STEP.PARAM".
	Fields  map[string]string `json:"fields"`
	Problem string            `json:"problem"`
}

// Sample returns the path of the sample scan.
func (a *API) Sample() (string, error) {
	path, err := a.studio.SamplePath()
	a.grant(path)
	return path, err
}

// Inspect reads a file's header, and notes the file as recent. Measurement 0 means the last.
func (a *API) Inspect(path string, measurement int) (input Input, err error) {
	defer a.settle(&input, &err)
	if err := a.grants.Check(path); err != nil {
		return input, err
	}
	input.Path = path
	if info, err := os.Stat(path); err == nil {
		input.Bytes = info.Size()
	}
	scan, err := a.studio.Inspect(a.ctx, path, measurement)
	if err != nil {
		input.Problem = err.Error()
		return input, nil
	}
	input.Scan = &scan
	if subject, err := a.studio.Subject(path, measurement); err == nil {
		input.Patient = Patient{subject.Name, subject.ID, subject.BirthDate}
	}
	a.touch(path)
	return input, nil
}

func (a *API) touch(path string) {
	if err := a.state.Change(func(s *uistate.State) { s.Touch(path) }); err != nil {
		a.studio.Logger().Warn().Err(err).Msg("the recent files were not saved")
	}
}

// Preflight checks a request without running it. Without an input it checks the values, and names
// what the batch's next file would lack.
func (a *API) Preflight(request studio.Request) (result Preflight, err error) {
	defer a.settle(&result, &err)
	if err := a.checkRequest(request); err != nil {
		return result, err
	}
	result.Fields = map[string]string{}
	for key, param := range a.params(request.Workflow) {
		if value, ok := request.Options.Values[key]; ok {
			if _, err := param.Parse(value); err != nil {
				result.Fields[key] = err.Error()
			}
		}
	}
	if len(result.Fields) > 0 {
		return result, nil
	}
	if request.InputPath == "" {
		result.Plan = a.batchNeeds(request)
		return result, nil
	}
	if result.Plan, err = a.studio.Plan(a.ctx, request); err != nil {
		result.Problem = err.Error()
	}
	return result, nil
}

// Start begins a job.
func (a *API) Start(request studio.Request) (record history.Record, err error) {
	defer a.settle(&record, &err)
	if err := a.checkRequest(request); err != nil {
		return record, err
	}
	if record, err = a.studio.Start(request); err == nil {
		a.touch(request.InputPath)
	}
	return record, err
}

// CreateEnvironment installs a workflow's Python requirements, and reports each line of output.
func (a *API) CreateEnvironment(workflowID string) error {
	if _, err := a.entry(workflowID); err != nil {
		return err
	}
	return a.studio.CreateEnvironment(a.ctx, workflowID, func(line string) { a.host.Emit(eventEnvironment, line) })
}

// checkRequest refuses a request that names a path which the user never picked.
func (a *API) checkRequest(request studio.Request) error {
	if request.Workflow != "" {
		if _, err := a.entry(request.Workflow); err != nil {
			return err
		}
	} else if len(request.Options.Values) > 0 {
		return fmt.Errorf("choose a workflow before changing its parameters")
	}
	paths := []string{request.InputPath, request.OutputDir, request.Options.CalibrationPath}
	for _, path := range a.fileValues(request.Workflow, request.Options.Values) {
		paths = append(paths, path)
	}
	return a.grants.Check(paths...)
}

// params returns a workflow's parameters by "STEP.PARAM", or none for a workflow that cannot be used.
func (a *API) params(workflowID string) map[string]*workflow.Param {
	entry, err := a.entry(workflowID)
	if err != nil || entry.Workflow == nil {
		return nil
	}
	return entry.Workflow.Params()
}

// fileValues returns those of values that belong to file pickers.
func (a *API) fileValues(workflowID string, values map[string]any) map[string]string {
	files := map[string]string{}
	for key, param := range a.params(workflowID) {
		if value, ok := values[key]; ok && param.FilePicker {
			files[key] = fmt.Sprint(value)
		}
	}
	return files
}

package studio

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/engine"
	"forge-studio/internal/history"
	"forge-studio/internal/scan"
	"forge-studio/internal/workflow"
)

// describeInput checks that a workflow can take a file, and reads what modules are told of it.
func describeInput(w *workflow.Workflow, path string, options history.Options) (backend.Input, error) {
	input := backend.Input{Path: path, Format: workflow.FormatOf(path)}
	_, extension := workflow.SplitName(path)
	header, scanErr := readHeader(path, options.Measurement)
	switch {
	case scanErr == nil:
		input.Format, input.Measurement, input.Facts = string(header.Format), header.Measurement, facts(&header)
	case options.Measurement != 0 || needsScan(w, input.Format, extension):
		return input, scanErr
	}
	if err := readable(path); err != nil {
		return input, err
	}
	if !accepts(w, input.Format, extension) {
		return input, fmt.Errorf("%s is %s, and the workflow %s takes %s", path, input.Format, w.ID, strings.Join(w.Inputs.Formats, " or "))
	}
	return input, checkCalibration(w, options.CalibrationPath)
}

// accepts also takes a file whose extension is among inputs.formats.
func accepts(w *workflow.Workflow, format, extension string) bool {
	return len(w.Inputs.Formats) == 0 || slices.ContainsFunc(w.Inputs.Formats, func(name string) bool {
		return name == format || name == "other" || isScanFormat(format) && workflow.FormatOf("file."+name) == format ||
			extension != "" && strings.EqualFold("."+strings.TrimPrefix(name, "."), extension)
	})
}

func isScanFormat(format string) bool {
	return format == string(scan.TWIX) || format == string(scan.ISMRMRD)
}

// needsScan reports whether a file of the given format would have to be a scan.
func needsScan(w *workflow.Workflow, format, extension string) bool {
	if len(w.Inputs.Formats) > 0 {
		takesScans := accepts(w, string(scan.TWIX), "") || accepts(w, string(scan.ISMRMRD), "")
		return takesScans && !slices.Contains(w.Inputs.Formats, "other") && (isScanFormat(format) || !accepts(w, format, extension))
	}
	for _, stage := range w.Stages {
		if steps := stage.ActiveSteps(); stage.Runs() {
			return stage.Backend == workflow.Forge && len(steps) > 0 && slices.Contains(engine.Modules(), steps[0].Module) &&
				(format != "nifti" || !strings.HasSuffix(steps[0].Module, "-mask"))
		}
	}
	return false
}

func facts(h *scan.Header) map[string]any {
	known := map[string]any{"platform": h.Platform, "channels": h.Channels, "slices": h.Slices, "shots": h.Shots,
		"repetitions": h.Repetitions, "phases": h.Phases, "echoes": h.Echoes, "averages": h.Averages}
	maps.DeleteFunc(known, func(_ string, value any) bool { return value == 0 || value == "" })
	return known
}

func readable(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot read %s: it does not exist", path)
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("cannot read %s: it is a folder or a device, and we expected a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return file.Close()
}

// checkCalibration asks for a required file, unless the workflow names a source that is not one.
func checkCalibration(w *workflow.Workflow, path string) error {
	if path != "" {
		return readable(path)
	}
	wanted := w.Inputs.Calibration
	if wanted == nil || !wanted.Required {
		return nil
	}
	source := strings.ToLower(wanted.Source)
	if source == "" || slices.ContainsFunc([]string{"file", "external", "separate"}, func(word string) bool { return strings.Contains(source, word) }) {
		return fmt.Errorf("the workflow %s needs a calibration file; choose one, or give --calibration", w.ID)
	}
	return nil
}

package backend

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/workflow"
)

const configPrefix = "_step_config_"

// IsConfig tells a step config from the files that a stage made.
func IsConfig(path string) bool { return strings.HasPrefix(filepath.Base(path), configPrefix) }

// WriteConfig writes the file that tells a module what to do, and returns its path.
func WriteConfig(call Call, step Step, inputs []string) (string, error) {
	params := map[string]any{}
	for name, value := range step.Values {
		params[name] = keepFloats(value)
	}
	config := map[string]any{
		"job_id": call.JobID, "step_id": step.ID, "stage_index": call.StageIndex,
		"input_paths": append([]string{}, inputs...), "output_dir": call.Dir, "input_format": "other", "params": params,
	}
	maps.Copy(config, call.Input.Facts)
	if len(inputs) > 0 {
		config["input_format"] = workflow.FormatOf(inputs[0])
		if inputs[0] == call.Input.Path {
			config["input_format"] = call.Input.Format
		}
	}
	if call.Input.Measurement > 0 {
		config["measurement"] = call.Input.Measurement
	}
	if call.Calibration != "" {
		config["calibration_path"] = call.Calibration
	}
	for _, input := range inputs {
		if input != call.Input.Path && strings.Contains(strings.ToLower(filepath.Base(input)), "navigators") {
			config["navigators_path"] = input
		}
	}
	path := filepath.Join(call.Dir, configPrefix+step.ID+".json")
	return path, atomicfile.WriteJSON(path, config)
}

// keepFloats writes 2.0 and not 2, so that a float parameter is a float in Python and Julia.
func keepFloats(value any) any {
	switch v := value.(type) {
	case float64:
		text := workflow.FormatValue(v)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return json.Number(text)
	case []float64:
		items := make([]any, len(v))
		for i, item := range v {
			items[i] = keepFloats(item)
		}
		return items
	}
	return value
}

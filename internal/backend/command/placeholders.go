package command

import (
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/workflow"
)

// placeholders hold, by name, the arguments that {name} stands for.
type placeholders map[string][]string

func (b *Backend) placeholders(call backend.Call, step backend.Step, inputs []string) (placeholders, error) {
	config, err := backend.WriteConfig(call, step, inputs)
	if err != nil {
		return nil, err
	}
	tmp := filepath.Join(b.scratch, "tmp")
	if err := os.MkdirAll(tmp, 0o777); err != nil {
		return nil, err
	}
	values := placeholders{}
	for _, param := range step.Params {
		values[param.Name] = workflow.Arguments(step.Values[param.Name])
	}
	first := ""
	if len(inputs) > 0 {
		first = inputs[0]
	}
	_, extension := workflow.SplitName(first)
	scanBase, _ := workflow.SplitName(call.Input.Path)
	for name, value := range map[string]string{
		"input": first, "input_stem": strings.TrimSuffix(first, extension), "input_dir": filepath.Dir(first), "input_name": filepath.Base(first),
		"input_basename": scanBase, "scan": call.Input.Path, "scan_dir": filepath.Dir(call.Input.Path), "scan_name": filepath.Base(call.Input.Path),
		"output_dir": call.Dir, "workflow_dir": step.Source.Roots[0], "calibration": call.Calibration,
		"config": config, "tmp": tmp, "job_id": call.JobID,
	} {
		values[name] = workflow.Arguments(value)
	}
	values["inputs"] = inputs
	return values, nil
}

// expand fills placeholders in. One that stands alone gives an argument for each of its values, so
// none if it is unset; inside other text its values are joined by commas. Values are never read as
// placeholders again, other braces stay as they are, and {{name}} gives {name}.
func expand(args []string, values placeholders) []string {
	var pairs []string
	for name, list := range values {
		pairs = append(pairs, "{{"+name+"}}", "{"+name+"}", "{"+name+"}", strings.Join(list, ","))
	}
	replacer := strings.NewReplacer(pairs...)
	var expanded []string
	for _, arg := range args {
		name := strings.Trim(arg, "{}")
		if list, known := values[name]; known && arg == "{"+name+"}" {
			expanded = append(expanded, list...)
		} else {
			expanded = append(expanded, replacer.Replace(arg))
		}
	}
	return expanded
}

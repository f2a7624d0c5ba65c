package yarra

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
	"forge-studio/internal/typed"
	"forge-studio/internal/workflow"
)

// Machine says where things are here.
type Machine struct {
	// Modules is the user's modules folder, which stands in where no Yarra installation is found.
	Modules string
	MATLAB  string
}

// Import returns the YAML of a workflow that runs the mode in file. It is empty where the problems hold an error.
func Import(file string, text textfile.Text, id string, machine Machine) (string, document.Problems) {
	m := parse(file, text)
	return m.convert(id, workflow.YarraMode{File: file, Text: m.text(), MATLAB: cmp.Or(machine.MATLAB, "matlab"),
		StockModules: m.moduleFolder("%bd", "modules", machine), UserModules: m.moduleFolder("%bu", "modules_user", machine)})
}

// moduleFolder prefers a folder that holds what the mode names in it, and then a Yarra server's own.
func (m *mode) moduleFolder(macro, name string, machine Machine) string {
	home := filepath.Dir(m.doc.File)
	servers := []string{filepath.Join(home, "..", name), filepath.Join(home, name), filepath.Join("/opt/yarra", name)}
	if _, rest, named := strings.Cut(m.values(), macro+"/"); named {
		wanted := rest[:strings.IndexAny(rest, "/'\"%), \n")]
		for _, folder := range append(servers, machine.Modules, home, filepath.Dir(home), filepath.Join(home, "..", "..")) {
			if _, err := os.Stat(filepath.Join(folder, wanted)); err == nil {
				return folder
			}
		}
	}
	for _, folder := range servers {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return machine.Modules
}

// values is the mode without its comments, for finding macros.
func (m *mode) values() string {
	var all strings.Builder
	for _, l := range m.lines {
		all.WriteString(l.value + "\n")
	}
	return all.String()
}

type workflowFile struct {
	SchemaVersion int                `yaml:"schema_version"`
	ID            string             `yaml:"id"`
	Name          string             `yaml:"name"`
	Version       int                `yaml:"version"`
	Tags          []string           `yaml:"tags,flow"`
	ProtocolMatch map[string]any     `yaml:"protocol_match,omitempty"`
	Stages        []stageFile        `yaml:"stages"`
	Yarra         workflow.YarraMode `yaml:"yarra"`
}

type stageFile struct {
	Name    string           `yaml:"name"`
	Type    string           `yaml:"type"`
	Backend workflow.Backend `yaml:"backend"`
	Steps   []stepFile       `yaml:"steps"`
}

type stepFile struct {
	ID     string               `yaml:"id"`
	Yarra  workflow.YarraRole   `yaml:"yarra"`
	Module string               `yaml:"module"`
	Args   []string             `yaml:"args,flow,omitempty"`
	Params map[string]paramFile `yaml:"params,omitempty"`
}

type paramFile struct {
	Type        workflow.ParamType `yaml:"type"`
	Label       string             `yaml:"label"`
	Description string             `yaml:"description,omitempty"`
	Default     any                `yaml:"default"`
	Min         *float64           `yaml:"min,omitempty"`
	Max         *float64           `yaml:"max,omitempty"`
}

func (m *mode) convert(id string, kept workflow.YarraMode) (string, document.Problems) {
	if m.doc.Failed() {
		return "", m.doc.Problems
	}
	file := workflowFile{SchemaVersion: workflow.SchemaVersion, ID: id, Name: cmp.Or(m.get(clientConfig, "Name").value, id), Version: 1, Tags: []string{"yarra"}, Yarra: kept}
	if tag := m.get(clientConfig, "Tag").value; tag != "" && !m.flag("Disabled") {
		literal := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(tag)
		file.ProtocolMatch = map[string]any{"patterns": []string{"*" + literal + "*"}}
	}
	for _, s := range sections {
		file.Stages = append(file.Stages, m.stages(s)...)
	}
	if m.doc.Failed() {
		return "", m.doc.Problems
	}
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	// yaml.v3 writes a block that starts with a blank in a form that it cannot read.
	file.Yarra.Text = strings.TrimLeft(file.Yarra.Text, " \t\n")
	err := encoder.Encode(file)
	if err == nil {
		_, err = read(text.String())
	}
	if err != nil {
		m.doc.Fail(nil, "", "the mode does not fit into a workflow: %v", err)
		return "", m.doc.Problems
	}
	return text.String(), m.doc.Problems
}

func read(text string) (*workflow.Workflow, error) {
	decoded, err := textfile.Decode([]byte(text))
	if err != nil {
		return nil, err
	}
	w, doc := workflow.Parse("workflow", decoded)
	return w, doc.Problems.Err()
}

func (m *mode) stages(s section) []stageFile {
	var stages []stageFile
	programs := m.programs(s)
	for i, words := range programs {
		step, name := stepFile{ID: string(s.role), Yarra: s.role, Module: words[0], Args: words[1:]}, s.title
		if len(programs) > 1 {
			step.ID, name = step.ID+"_"+strconv.Itoa(i+1), name+" "+strconv.Itoa(i+1)
		}
		if s.role == workflow.YarraRecon {
			step.Params = m.params()
		}
		stages = append(stages, stageFile{Name: name, Type: s.stageType, Backend: workflow.Command, Steps: []stepFile{step}})
	}
	if s.role == workflow.YarraRecon && len(stages) == 0 && !m.doc.Failed() {
		m.doc.Fail(nil, "a Yarra mode has a [Reconstruction] section with Bin and Args", "the file names no reconstruction program")
	}
	return stages
}

func (m *mode) params() map[string]paramFile {
	params := map[string]paramFile{}
	for _, prefix := range []string{"Param", "Param2"} {
		if m.get(clientConfig, prefix+"Label").value != "" || m.get(clientConfig, prefix+"Default").value != "" {
			params[strings.ToLower(prefix)] = m.param(prefix)
		}
	}
	if m.flag("RequiresACC") || strings.Contains(m.values(), "%vacc") {
		params["accession"] = paramFile{Type: workflow.String, Label: "Accession number", Default: ""}
	}
	return params
}

func (m *mode) param(prefix string) paramFile {
	param := paramFile{Type: workflow.Int, Label: cmp.Or(m.get(clientConfig, prefix+"Label").value, "Parameter"),
		Description: m.get(clientConfig, prefix+"Description").value, Min: m.number(prefix + "Min"), Max: m.number(prefix + "Max")}
	low, high := *cmp.Or(param.Min, new(math.Inf(-1))), *cmp.Or(param.Max, new(math.Inf(1)))
	value := *cmp.Or(m.number(prefix+"Default"), new(min(max(0, low), high)))
	if value < low || value > high {
		m.doc.Fail(m.get(clientConfig, prefix+"Default").node(), "", "%[1]sDefault must lie between %[1]sMin and %[1]sMax", prefix)
	}
	if param.Default = int64(value); m.flag(prefix+"IsFloat") || value != math.Trunc(value) || math.Abs(value) > 1<<53 {
		param.Type, param.Default = workflow.Float, value
	}
	return param
}

func (m *mode) number(key string) *float64 {
	l := m.get(clientConfig, key)
	if l.value == "" {
		return nil
	}
	number, err := typed.Number(l.value)
	if err != nil {
		m.doc.Fail(l.node(), "", "%s: %v", l.key, err)
		return nil
	}
	return &number
}

func (m *mode) flag(key string) bool {
	l := m.get(clientConfig, key)
	on, err := typed.Bool(cmp.Or(l.value, "false"))
	if err != nil {
		m.doc.Fail(l.node(), "", "%s: %v", l.key, err)
	}
	return on
}

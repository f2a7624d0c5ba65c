package workflow

import (
	"cmp"
	_ "embed"
	"path/filepath"
	"strconv"
	"strings"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
	"forge-studio/internal/typed"
)

//go:embed schema.json
var schemaText []byte

var schema = document.NewSchema(schemaText)

// Parse reads a workflow. The workflow is nil where the document's problems hold an error.
func Parse(file string, text textfile.Text) (*Workflow, *document.Document) {
	doc := document.Parse(file, text)
	return FromDocument(doc), doc
}

// FromDocument checks a parsed document, and returns nil where it finds an error.
func FromDocument(doc *document.Document) *Workflow {
	if doc.RefuseNewer("schema_version", SchemaVersion) {
		return nil
	}
	values := doc.Conform(schema)
	if doc.Failed() {
		return nil
	}
	var file struct {
		Workflow
		Stages []stageFile `json:"stages"`
	}
	document.Fill(&file, values)
	reader := stageReader{doc: doc, stepLines: map[string]int{}}
	w := file.Workflow
	for i, stage := range file.Stages {
		w.Stages = append(w.Stages, reader.stage(stage, doc.Root.Get("stages", strconv.Itoa(i))))
	}
	readYarra(&w, doc)
	if !IsFileName(w.ID) {
		doc.Fail(doc.Root.Get("id"), "use letters, digits and dashes", "the id %q cannot be a file's name", w.ID)
	}
	for i, format := range w.Inputs.Formats {
		w.Inputs.Formats[i] = strings.ToLower(strings.TrimSpace(format))
	}
	if doc.Failed() {
		return nil
	}
	return &w
}

// IsFileName reports whether name is one plain part of a path on every platform.
func IsFileName(name string) bool {
	return filepath.IsLocal(name) && !strings.HasPrefix(name, ".") && !strings.ContainsAny(name, "/\\:*?\"<>|\n\t")
}

// stageFile is a stage as it is written: with defaults left out, and parameters in a map.
type stageFile struct {
	Stage
	Enabled         *bool      `json:"enabled"`
	AllowManualEdit *bool      `json:"allow_manual_edit"`
	Steps           []stepFile `json:"steps"`
	Timeout         string     `json:"timeout"`
	Module          string     `json:"module"`
	AutoMethod      string     `json:"auto_method"`
}

type stepFile struct {
	Step
	Enabled *bool                `json:"enabled"`
	Params  map[string]paramFile `json:"params"`
}

type stageReader struct {
	doc       *document.Document
	stepLines map[string]int
}

func (r *stageReader) stage(file stageFile, node *document.Node) Stage {
	stage := file.Stage
	stage.Enabled = file.Enabled == nil || *file.Enabled
	stage.AllowManualEdit = file.AllowManualEdit == nil || *file.AllowManualEdit
	stage.Steps = []Step{}
	if stage.Backend == "runmat" {
		stage.Backend = MATLAB
	}
	for i, step := range file.Steps {
		stage.Steps = append(stage.Steps, r.step(step, stage.Backend, node.Get("steps", strconv.Itoa(i))))
	}
	if len(stage.Steps) == 0 && stage.Interactive() && file.Module != "" {
		stage.Steps = []Step{r.gateStep(file, node)}
	}
	if file.Timeout != "" {
		timeout, err := typed.Duration(file.Timeout)
		if err != nil {
			r.doc.Fail(node.Get("timeout"), "", "timeout: %v", err)
		}
		stage.TimeoutSeconds = timeout.Seconds()
	}
	switch {
	case len(stage.Steps) > 0 && stage.Backend == "":
		r.doc.Fail(node, "use forge, python, matlab, runmat, julia or command", "%q is missing", "backend")
	case len(stage.Steps) == 0 && !stage.Interactive():
		r.doc.Warn(node, "add a step, or remove the stage", "the stage %q has no steps, and is skipped", stage.Name)
	}
	r.checkOutput(stage.Output, node.Get("output"))
	return stage
}

// gateStep is the step that runs the module of an interactive stage without steps.
func (r *stageReader) gateStep(file stageFile, node *document.Node) Step {
	step := Step{ID: Slug(file.Name, "gate"), Name: file.Name, Module: file.Module, Enabled: true, Params: []Param{}}
	for r.idIsTaken(step.ID) {
		step.ID += "_gate"
	}
	r.stepLines[step.ID] = node.Line
	if file.AutoMethod != "" {
		step.Params = []Param{{Name: "auto_method", Type: String, Label: "Automatic method", Default: file.AutoMethod}}
	}
	return step
}

func (r *stageReader) idIsTaken(id string) bool {
	for _, stage := range r.doc.Root.Get("stages").Items() {
		for _, step := range stage.Get("steps").Items() {
			if step.Get("id").Text == id {
				return true
			}
		}
	}
	_, taken := r.stepLines[id]
	return taken
}

func (r *stageReader) step(file stepFile, backend Backend, node *document.Node) Step {
	step := file.Step
	step.Name = cmp.Or(step.Name, step.ID)
	step.Enabled = file.Enabled == nil || *file.Enabled
	step.Params = []Param{}
	if line, taken := r.stepLines[step.ID]; taken {
		r.doc.Fail(node.Get("id"), "give each step an id of its own", "the step id %q is also used on line %d", step.ID, line)
	}
	r.stepLines[step.ID] = node.Get("id").Line
	if !IsFileName(step.ID) {
		r.doc.Fail(node.Get("id"), "use letters, digits, dashes and underscores", "the step id %q cannot be part of a file's name", step.ID)
	}
	// A FORGE step without a module adds its parameters to the call of the step before it.
	if step.Module == "" && (backend != Forge || strings.HasSuffix(node.Path, ".0")) {
		r.doc.Fail(node, "name the script, program or built-in module that the step runs", "%q is missing", "module")
	}
	if len(step.Args) > 0 && backend != Command {
		r.doc.Warn(node.Get("args"), "use params, or backend: command", "only the command backend reads args")
	}
	for _, child := range node.Get("params").Items() {
		if param, ok := file.Params[child.Key]; ok {
			step.Params = append(step.Params, readParam(r.doc, param, child))
		}
	}
	return step
}

func (r *stageReader) checkOutput(output Output, node *document.Node) {
	folder := filepath.Clean(output.Subdirectory)
	if !filepath.IsLocal(folder) || strings.HasPrefix(folder, "stage_") {
		r.doc.Fail(node.Get("subdirectory"), "give a name such as results", "the subdirectory must lie inside the job's folder, and not among its stages")
	}
	if output.FilenameTemplate != "" && !filepath.IsLocal(output.FilenameTemplate) {
		r.doc.Fail(node.Get("filename_template"), "give a name such as {input_basename}_recon.nii", "the file must lie inside the job's folder")
	}
}

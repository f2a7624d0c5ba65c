package workflow

import (
	"path/filepath"
	"strings"

	"forge-studio/internal/document"
)

// YarraRole is the section of a Yarra mode that a command step comes from.
type YarraRole string

// The roles, in the order in which Yarra runs them.
const (
	YarraPre      YarraRole = "preprocessing"
	YarraRecon    YarraRole = "reconstruction"
	YarraPost     YarraRole = "postprocessing"
	YarraTransfer YarraRole = "transfer"
)

// YarraMode is what an imported workflow keeps under its yarra key.
type YarraMode struct {
	// File is where the mode was imported from. It is not read again.
	File         string `yaml:"mode_file"`
	StockModules string `yaml:"stock_modules"`
	UserModules  string `yaml:"user_modules"`
	MATLAB       string `yaml:"matlab"`
	Text         string `yaml:"mode"`
}

// readYarra gives Yarra steps their mode, and fills in the macros that are the same for every job.
// Other contents of the yarra key are left alone.
func readYarra(w *Workflow, doc *document.Document) {
	text := func(key string) string {
		if node := doc.Root.Get("yarra", key); node != nil {
			return node.Text
		}
		return ""
	}
	mode := &YarraMode{File: text("mode_file"), StockModules: text("stock_modules"), UserModules: text("user_modules"), MATLAB: text("matlab"), Text: text("mode")}
	fill := func(word string) string {
		return strings.NewReplacer("%md/%mf", "%mc", "%md", filepath.Dir(mode.File), "%mf", filepath.Base(mode.File),
			"%bd", mode.StockModules, "%bu", mode.UserModules, "%hmb", mode.MATLAB).Replace(word)
	}
	for _, stage := range w.Stages {
		for i := range stage.Steps {
			step := &stage.Steps[i]
			if step.Yarra == "" {
				continue
			}
			if mode.Text == "" || stage.Backend != Command {
				doc.Fail(doc.Root.Get("yarra"), "import the mode again", "the Yarra step %q needs the command backend, and the mode's text under yarra.mode", step.ID)
			}
			w.Yarra, step.Mode, step.Module = mode, mode, fill(step.Module)
			for k, arg := range step.Args {
				step.Args[k] = fill(arg)
			}
		}
	}
}

// YarraValues returns by name the parameters of all Yarra steps, which share them as one task's.
func (w *Workflow) YarraValues(values Values) map[string]any {
	shared := map[string]any{}
	for _, stage := range w.Stages {
		for _, step := range stage.Steps {
			for _, param := range step.Params {
				if value, set := values[ValueKey(&step, &param)]; set && step.Yarra != "" {
					shared[param.Name] = value
				}
			}
		}
	}
	return shared
}

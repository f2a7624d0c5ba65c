package yarra

import (
	"reflect"
	"slices"
	"strings"

	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

// Export returns a mode that runs a workflow through executable, which knows it by reference: an id
// or a path. An imported mode whose stages were not changed keeps its own programs instead, and any
// imported mode keeps its other sections.
func Export(w *workflow.Workflow, executable, reference string) string {
	text := "; Runs a FORGE Studio workflow. The paths below must hold on the Yarra server.\n"
	if w.Yarra != nil {
		text = w.Yarra.Text
	}
	m := parse("mode", textfile.Text{Content: text})
	imported := &workflow.Workflow{}
	if w.Yarra != nil {
		again, _ := m.convert(w.ID, *w.Yarra)
		if original, err := read(again); err == nil {
			imported = original
		}
	}
	if w.Name != imported.Name {
		m.set(clientConfig, "Name", w.Name)
	}
	if w.Yarra == nil || !reflect.DeepEqual(w.ProtocolMatch, imported.ProtocolMatch) {
		m.set(clientConfig, "Tag", tag(w))
	}
	if !reflect.DeepEqual(w.Stages, imported.Stages) {
		for _, s := range sections {
			m.remove(s.name)
		}
		m.set(reconstruction, "Bin", word(executable))
		m.set(reconstruction, "Args", arguments(w, reference))
	}
	return m.text()
}

// tag is the longest plain part of the first pattern. It is never empty, which would match every scan.
func tag(w *workflow.Workflow) string {
	if w.ProtocolMatch != nil && len(w.ProtocolMatch.Patterns) > 0 {
		pattern, _, _ := strings.Cut(w.ProtocolMatch.Patterns[0], "[")
		if parts := strings.FieldsFunc(pattern, func(r rune) bool { return strings.ContainsRune(`*?\`, r) }); len(parts) > 0 {
			return slices.MaxFunc(parts, func(a, b string) int { return len(a) - len(b) })
		}
	}
	return "_" + w.ID
}

// arguments asks for no review, since nobody sits at a Yarra server.
func arguments(w *workflow.Workflow, reference string) string {
	args := "run %hq%rid/%rif%hq --workflow " + word(reference) + " --output %hq%rod%hq --auto-approve"
	macros := map[string]string{"param": "%vparam", "accession": "%vacc"}
	for _, stage := range w.Stages {
		for _, step := range stage.Steps {
			for _, param := range step.Params {
				if macro, known := macros[param.Name]; known && step.Yarra != "" {
					args += " --set " + word(workflow.ValueKey(&step, &param)+"="+macro)
				}
			}
		}
	}
	return args
}

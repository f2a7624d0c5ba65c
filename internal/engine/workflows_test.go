package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gopkg.in/yaml.v3"
)

type yamlStage struct {
	Backend string
	Steps   []struct {
		Module string
		Params map[string]struct {
			Type     string
			Default  any
			Min, Max float64
			Values   []string
		}
	}
}

// The forms that users see must say what the modules do.
func TestBundledWorkflowsAndCardsAgreeWithTheModules(t *testing.T) {
	workflows, _ := filepath.Glob("../../workflows/*.yaml")
	cards, _ := filepath.Glob("../../workflows/palette/*.yaml")
	complete := map[string]bool{}
	for _, path := range append(workflows, cards...) {
		var file struct {
			Stages []yamlStage
			Stage  yamlStage
		}
		text, err := os.ReadFile(path)
		if err == nil {
			err = yaml.Unmarshal(text, &file)
		}
		if err != nil {
			t.Fatal(path, err)
		}
		for _, stage := range append(file.Stages, file.Stage) {
			if stage.Backend != "forge" {
				continue
			}
			for _, step := range stage.Steps {
				m, _ := find(step.Module)
				complete[m.name] = complete[m.name] || file.Stages == nil && len(step.Params) == len(slices.DeleteFunc(slices.Clone(m.params), func(p param) bool { return p.name == autoMethod.name }))
				for name, shown := range step.Params {
					i := slices.IndexFunc(m.params, func(p param) bool { return p.name == name })
					if i < 0 {
						t.Fatalf("%s: %s has no parameter %s", path, step.Module, name)
					}
					p := m.params[i]
					kind := map[string]string{"int": "int", "float64": "float", "bool": "bool", "string": "enum"}[fmt.Sprintf("%T", p.fallback)]
					got, want := fmt.Sprintln(shown.Type, shown.Default, shown.Min, shown.Max, shown.Values), fmt.Sprintln(kind, p.fallback, p.low, p.high, p.choices)
					if got != want {
						t.Errorf("%s: %s is %swant %s", path, name, got, want)
					}
				}
			}
		}
	}
	for _, name := range Modules() {
		if !complete[name] {
			t.Errorf("%s has no palette card with all its parameters", name)
		}
	}
}

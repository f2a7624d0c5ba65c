// Package pack reads, installs and writes .forgepack files: zip archives of workflows with their
// modules and colormaps.
package pack

import (
	_ "embed"
	"strings"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

const manifestName = "manifest.yaml"

//go:embed schema.json
var schemaText []byte

var schema = document.NewSchema(schemaText)

type manifest struct {
	ID               string   `json:"id" yaml:"id"`
	Name             string   `json:"name" yaml:"name"`
	Version          string   `json:"version" yaml:"version"`
	Author           string   `json:"author" yaml:"author"`
	License          string   `json:"license" yaml:"-"`
	Description      string   `json:"description" yaml:"description,omitempty"`
	MinStudioVersion string   `json:"min_studio_version" yaml:"-"`
	Workflows        []string `json:"workflows" yaml:"workflows"`
	Requires         struct {
		ForgeBinaries   []string `json:"forge_binaries"`
		MATLABToolboxes []string `json:"matlab_toolboxes"`
		PythonPackages  []string `json:"python_packages"`
		MATLABExternal  []struct {
			Name      string   `json:"name"`
			Functions []string `json:"functions"`
			HelpURL   string   `json:"help_url"`
		} `json:"matlab_external"`
	} `json:"requires" yaml:"-"`
}

func parseManifest(text textfile.Text) (manifest, error) {
	var m manifest
	doc := document.Parse(manifestName, text)
	if values := doc.Conform(schema); !doc.Failed() {
		document.Fill(&m, values)
		if !workflow.IsFileName(m.ID) || checkName(m.ID) != nil {
			doc.Fail(doc.Root.Get("id"), "use letters, digits and dashes", "the id %q cannot be a folder's name", m.ID)
		}
	}
	return m, doc.Problems.Err()
}

// needs says in words what the pack expects of the machine.
func (m manifest) needs() []string {
	needs := []string{}
	add := func(kind string, names ...string) {
		for _, name := range names {
			needs = append(needs, kind+" "+name)
		}
	}
	add("the FORGE binary", m.Requires.ForgeBinaries...)
	add("the MATLAB toolbox", m.Requires.MATLABToolboxes...)
	add("the Python package", m.Requires.PythonPackages...)
	for _, external := range m.Requires.MATLABExternal {
		add("the MATLAB code", strings.TrimSpace(external.Name+" ("+strings.Join(external.Functions, ", ")+") "+external.HelpURL))
	}
	return needs
}

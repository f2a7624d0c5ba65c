// Package workflow reads and checks the YAML files that say how a scan becomes an image.
package workflow

// SchemaVersion is the newest schema_version that this release reads.
const SchemaVersion = 1

// Workflow is a checked workflow file. The JSON names are the YAML keys.
type Workflow struct {
	ID                 string         `json:"id"`
	Name               string         `json:"name"`
	Version            int            `json:"version"`
	Description        string         `json:"description,omitempty"`
	Author             string         `json:"author,omitempty"`
	Tags               []string       `json:"tags,omitempty"`
	PythonRequirements string         `json:"python_requirements,omitempty"`
	ProtocolMatch      *ProtocolMatch `json:"protocol_match,omitempty"`
	Viewer             Viewer         `json:"viewer"`
	Inputs             Inputs         `json:"inputs"`
	Stages             []Stage        `json:"stages"`
	// Yarra is set where a step comes from an imported mode.
	Yarra *YarraMode `json:"-"`
}

// Viewer says how results are first shown.
type Viewer struct {
	BaseColormap   string `json:"base_colormap,omitempty"`
	ShowCrosshairs *bool  `json:"show_crosshairs,omitempty"`
	ShowColorbar   *bool  `json:"show_colorbar,omitempty"`
}

// Inputs describes the files that a workflow takes.
type Inputs struct {
	Formats     []string     `json:"formats,omitempty"`
	Main        Described    `json:"main"`
	Calibration *Calibration `json:"calibration,omitempty"`
}

// Described is anything that has only a description.
type Described struct {
	Description string `json:"description,omitempty"`
}

// Calibration describes a second input file.
type Calibration struct {
	Required    bool                 `json:"required"`
	Source      string               `json:"source,omitempty"`
	Sources     map[string]Described `json:"sources,omitempty"`
	Acquisition Acquisition          `json:"acquisition"`
}

// Acquisition tells the user what kind of calibration scan to give.
type Acquisition struct {
	Trajectory   string `json:"trajectory,omitempty"`
	FullySampled bool   `json:"fully_sampled,omitempty"`
	Contrast     string `json:"contrast,omitempty"`
	Description  string `json:"description,omitempty"`
}

// ProtocolMatch claims scans by the name of their protocol.
type ProtocolMatch struct {
	Patterns []string `json:"patterns"`
	Priority float64  `json:"priority"`
}

package workflow

import (
	"regexp"
	"strings"
)

// Backend names what runs a stage.
type Backend string

// The backends. A file may also say runmat, which is read as MATLAB.
const (
	Forge   Backend = "forge"
	Python  Backend = "python"
	MATLAB  Backend = "matlab"
	Julia   Backend = "julia"
	Command Backend = "command"
)

// Stage is the unit that is run, cached and shown.
type Stage struct {
	Name        string  `json:"name"`
	Description string  `json:"description,omitempty"`
	Type        string  `json:"type"`
	Backend     Backend `json:"backend"`
	Enabled     bool    `json:"enabled"`
	// Steps includes, for an interactive stage with a module of its own, one step for that module.
	Steps             []Step `json:"steps"`
	PassthroughInputs bool   `json:"passthrough_inputs,omitempty"`
	Output            Output `json:"output"`
	// TimeoutSeconds is 0 where the stage sets no limit.
	TimeoutSeconds  float64 `json:"timeout_seconds,omitempty"`
	AllowManualEdit bool    `json:"allow_manual_edit"`
	AutoApprove     bool    `json:"auto_approve,omitempty"`
}

// Step is one call of a module. For the command backend the module is a program, called with Args.
type Step struct {
	ID      string   `json:"id"`
	Name    string   `json:"name"`
	Module  string   `json:"module"`
	Enabled bool     `json:"enabled"`
	Params  []Param  `json:"params"`
	Args    []string `json:"args,omitempty"`
	// Outputs are globs for the files that a command passes on; without them it passes on all that it made.
	Outputs []string `json:"outputs,omitempty"`
	// Yarra is set for a program of an imported Mode, whose Args hold Yarra's macros and no placeholders.
	Yarra YarraRole  `json:"yarra,omitempty"`
	Mode  *YarraMode `json:"-"`
}

// Output names and presents a stage's results.
type Output struct {
	FilenameTemplate        string       `json:"filename_template,omitempty"`
	KeepIntermediate        *bool        `json:"keep_intermediate,omitempty"`
	Subdirectory            string       `json:"subdirectory,omitempty"`
	OverlayOnReconstruction bool         `json:"overlay_on_reconstruction,omitempty"`
	Files                   []OutputFile `json:"files,omitempty"`
}

// OutputFile says how the result with a given name is shown.
type OutputFile struct {
	ID               string    `json:"id"`
	FilenameTemplate string    `json:"filename_template"`
	Description      string    `json:"description,omitempty"`
	Colormap         string    `json:"colormap,omitempty"`
	Window           []float64 `json:"window,omitempty"`
}

// Interactive reports whether the job waits at a gate after the stage's steps.
func (s *Stage) Interactive() bool { return s.Type == "interactive" }

// ActiveSteps returns the steps that are switched on.
func (s *Stage) ActiveSteps() []Step {
	var steps []Step
	for _, step := range s.Steps {
		if step.Enabled {
			steps = append(steps, step)
		}
	}
	return steps
}

// Runs reports whether the stage has anything to do.
func (s *Stage) Runs() bool { return s.Enabled && (s.Interactive() || len(s.ActiveSteps()) > 0) }

var notSlug = regexp.MustCompile(`[^a-z0-9]+`)

// Slug reduces a name to lower-case letters, digits and underscores, or to fallback if none remain.
func Slug(name, fallback string) string {
	slug := notSlug.ReplaceAllString(strings.ToLower(name), "_")
	if slug = strings.Trim(slug[:min(len(slug), 48)], "_"); slug == "" {
		return fallback
	}
	return slug
}

package document

import (
	"errors"
	"fmt"
	"slices"
)

// Severity says whether a problem stops a file from being used.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Problem is a fault at a place in a file. Lines and columns count from 1, and are 0 where unknown.
type Problem struct {
	Severity Severity `json:"severity"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	// Path leads to the value, as in stages.0.steps.1.module.
	Path    string `json:"path"`
	Message string `json:"message"`
	Hint    string `json:"hint,omitempty"`
}

func (p Problem) String() string {
	place := p.File
	if p.Line > 0 {
		place += fmt.Sprintf(":%d:%d", p.Line, max(p.Column, 1))
	}
	text := fmt.Sprintf("%s: %s: %s", place, p.Severity, p.Message)
	if p.Hint != "" {
		text += "\n  hint: " + p.Hint
	}
	return text
}

// Problems are the faults of one file.
type Problems []Problem

// Errors leaves out the warnings.
func (ps Problems) Errors() Problems {
	return slices.DeleteFunc(slices.Clone(ps), func(p Problem) bool { return p.Severity != Error })
}

// Err returns the errors among the problems as one error, or nil if there are only warnings.
func (ps Problems) Err() error {
	var faults []error
	for _, p := range ps.Errors() {
		faults = append(faults, errors.New(p.String()))
	}
	return errors.Join(faults...)
}

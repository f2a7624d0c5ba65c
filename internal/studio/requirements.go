package studio

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/backend/session"
	"forge-studio/internal/cache"
	"forge-studio/internal/locate"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// RequirementsError names Python packages that a workflow needs, and its interpreter lacks.
type RequirementsError struct {
	// Workflow is what to give to CreateEnvironment.
	Workflow string
	Missing  []string
}

func (e *RequirementsError) Error() string {
	return fmt.Sprintf("Python lacks these packages: %s. Install them, or let --install-requirements make a virtual environment for the workflow",
		strings.Join(e.Missing, ", "))
}

// requirementsFile looks beside the workflow and, as in a pack, one folder up.
func requirementsFile(snapshot *source.Snapshot) (string, error) {
	name := snapshot.Workflow.PythonRequirements
	for _, path := range []string{filepath.Join(snapshot.Home(), name), filepath.Join(snapshot.Home(), "..", name), filepath.Join(snapshot.Home(), "python", name), name} {
		if _, err := os.Stat(path); err == nil && filepath.IsAbs(path) {
			return path, nil
		}
	}
	return "", fmt.Errorf("the requirements file %s was not found; put it beside the workflow", name)
}

// environmentDir is shared by all workflows that name one requirements file.
func (s *Studio) environmentDir(requirements string) string {
	return filepath.Join(s.folders.Data, "environments", cache.DigestOf([]byte(requirements))[:12])
}

// pythonFor prefers the virtual environment that was made for a workflow to the settings' Python.
func (s *Studio) pythonFor(snapshot *source.Snapshot) string {
	if snapshot.Workflow.PythonRequirements != "" {
		if file, err := requirementsFile(snapshot); err == nil {
			if python, made := session.EnvironmentPython(s.environmentDir(file)); made {
				return python
			}
		}
	}
	return s.Settings().Python.Path
}

func (s *Studio) missingRequirements(ctx context.Context, snapshot *source.Snapshot) ([]string, error) {
	python, err := locate.Python(s.pythonFor(snapshot))
	if err != nil || snapshot.Workflow.PythonRequirements == "" {
		return nil, nil // a missing Python is named with the stages that need it
	}
	file, err := requirementsFile(snapshot)
	if err != nil {
		return nil, err
	}
	return session.MissingRequirements(ctx, python, file)
}

// neededRequirements starts no Python where all of its stages come from the cache.
func (s *Studio) neededRequirements(ctx context.Context, p prepared) ([]string, error) {
	w := p.spec.Snapshot.Workflow
	if w.PythonRequirements == "" {
		return nil, nil
	}
	stages, err := p.Forecast(ctx)
	for i, stage := range stages {
		if stage.Runs && w.Stages[i].Backend == workflow.Python {
			return s.missingRequirements(ctx, p.spec.Snapshot)
		}
	}
	return nil, err
}

// CreateEnvironment makes a virtual environment with a workflow's python_requirements, which its
// jobs then use. The workflow is an id or a file.
func (s *Studio) CreateEnvironment(ctx context.Context, name string, log func(line string)) error {
	snapshot, err := s.snapshotFor(ctx, Request{Workflow: name})
	if err != nil {
		return err
	}
	if snapshot.Workflow.PythonRequirements == "" {
		return fmt.Errorf("the workflow %s has no python_requirements", name)
	}
	file, err := requirementsFile(snapshot)
	if err != nil {
		return err
	}
	python, err := locate.Python(s.Settings().Python.Path)
	if err != nil {
		return err
	}
	return session.CreateEnvironment(ctx, python, file, s.environmentDir(file), log)
}

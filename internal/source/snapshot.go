package source

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/cache"
	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

const (
	formatVersion = 1
	workflowName  = "workflow.yaml"
	manifestName  = "scripts.json"
)

// Snapshot is a workflow with the code of its steps, as they were at one moment. It is not changed
// once it is made.
type Snapshot struct {
	// Path is the workflow's file, or empty for a bundled one.
	Path     string
	Text     string
	Workflow *workflow.Workflow
	// Sets holds the code by step id, and Missing says why a step has none.
	Sets    map[string]*Set
	Missing map[string]string
}

// Home is the workflow's folder, or empty for a bundled one.
func (s *Snapshot) Home() string {
	if s.Path == "" {
		return ""
	}
	return filepath.Dir(s.Path)
}

// Take reads the code of all of a workflow's steps, also of those that are switched off.
func (f Finder) Take(w *workflow.Workflow, path, text string) *Snapshot {
	return f.Retake(&Snapshot{Path: path, Text: text, Workflow: w}, 0)
}

// Retake returns a snapshot in which the code of the stages from first on is read anew.
func (f Finder) Retake(old *Snapshot, first int) *Snapshot {
	s := &Snapshot{Path: old.Path, Text: old.Text, Workflow: old.Workflow, Sets: map[string]*Set{}, Missing: map[string]string{}}
	for i, stage := range s.Workflow.Stages {
		for _, step := range stage.Steps {
			set := old.Sets[step.ID]
			if i >= first {
				fresh, err := f.Find(stage.Backend, step, s.Home())
				if err == nil {
					set = fresh
				} else if set == nil {
					s.Missing[step.ID] = err.Error()
				}
			}
			if set != nil {
				s.Sets[step.ID] = set
			}
		}
	}
	return s
}

// Digest changes with the workflow's text and with any of its code.
func (s *Snapshot) Digest() cache.Digest {
	parts := cache.Parts{"workflow": s.Text}
	for id, set := range s.Sets {
		for path, code := range set.Code {
			parts[id+" "+path] = cache.DigestOf(code)
		}
	}
	return parts.Key()
}

// manifest is scripts.json.
type manifest struct {
	FormatVersion int                 `json:"format_version"`
	WorkflowPath  string              `json:"workflow_path"`
	Steps         map[string]savedSet `json:"steps"`
	Missing       map[string]string   `json:"missing,omitempty"`
}

type savedSet struct {
	Set
	// Copies says where in the folder each original's copy lies.
	Copies map[string]string `json:"copies"`
}

func copyName(path string, code []byte) string {
	return "scripts/" + cache.DigestOf(code)[:12] + "/" + filepath.Base(path)
}

// Save writes workflow.yaml, scripts.json and scripts/ into dir.
func (s *Snapshot) Save(dir string) error {
	m := manifest{FormatVersion: formatVersion, WorkflowPath: s.Path, Steps: map[string]savedSet{}, Missing: s.Missing}
	written := map[string]bool{}
	for id, set := range s.Sets {
		saved := savedSet{Set: *set, Copies: map[string]string{}}
		for path, code := range set.Code {
			name := copyName(path, code)
			if saved.Copies[path] = name; written[name] {
				continue
			}
			written[name] = true
			if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777); err != nil {
				return err
			}
			if err := atomicfile.Write(filepath.Join(dir, name), code); err != nil {
				return err
			}
		}
		m.Steps[id] = saved
	}
	if err := atomicfile.Write(filepath.Join(dir, workflowName), []byte(s.Text)); err != nil {
		return err
	}
	return atomicfile.WriteJSON(filepath.Join(dir, manifestName), m)
}

// Load reads what Save wrote.
func Load(dir string) (*Snapshot, error) {
	text, err := textfile.Read(filepath.Join(dir, workflowName))
	if err != nil {
		return nil, err
	}
	w, doc := workflow.Parse(filepath.Join(dir, workflowName), text)
	if w == nil {
		return nil, doc.Problems.Err()
	}
	var m manifest
	data, err := os.ReadFile(filepath.Join(dir, manifestName))
	if err == nil {
		err = json.Unmarshal(data, &m)
	}
	if err == nil && m.FormatVersion > formatVersion {
		err = errors.New("it was written by a newer release; update FORGE Studio")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", filepath.Join(dir, manifestName), err)
	}
	s := &Snapshot{Path: m.WorkflowPath, Text: text.Content, Workflow: w, Sets: map[string]*Set{}, Missing: m.Missing}
	for id, saved := range m.Steps {
		set := saved.Set
		set.Code = map[string][]byte{}
		for path, name := range saved.Copies {
			if set.Code[path], err = os.ReadFile(filepath.Join(dir, name)); err != nil {
				return nil, fmt.Errorf("the saved copy of %s is lost; run the job anew: %w", path, err)
			}
		}
		s.Sets[id] = &set
	}
	return s, nil
}

package pack

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/mod/semver"

	"forge-studio/internal/version"
	"forge-studio/internal/workflow"
)

// Info says what a pack holds.
type Info struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Version     string `json:"version"`
	Author      string `json:"author"`
	License     string `json:"license"`
	Description string `json:"description"`
	// Path is the archive, or an installed pack's folder. Digest is an archive's SHA-256.
	Path      string   `json:"path"`
	Digest    string   `json:"digest,omitempty"`
	Workflows []string `json:"workflows"`
	Scripts   []string `json:"scripts"`
	// Commands are what the workflows' command steps run.
	Commands  []string `json:"commands"`
	Colormaps []string `json:"colormaps"`
	Others    []string `json:"other_files"`
	Requires  []string `json:"requires"`
	Warnings  []string `json:"warnings"`
}

// describe checks a pack's content. With an error it returns what it has found out.
func (all files) describe(place string) (Info, error) {
	none := []string{}
	info := Info{Path: place, Workflows: none, Scripts: none, Commands: none, Colormaps: none, Others: none, Requires: none, Warnings: none}
	entry, found := all[manifestName]
	if !found {
		return info, errors.New("it has no " + manifestName)
	}
	text, err := entry.text()
	if err != nil {
		return info, fmt.Errorf("%s: %w", manifestName, err)
	}
	m, err := parseManifest(text)
	if err != nil {
		return info, err
	}
	info.ID, info.Name, info.Version, info.Author, info.License, info.Description = m.ID, m.Name, m.Version, m.Author, m.License, m.Description
	info.Requires = m.needs()
	// Packs of the Electron app count its versions, so this cannot be a refusal.
	if semver.Compare("v"+m.MinStudioVersion, "v"+version.Number) > 0 {
		info.Warnings = append(info.Warnings, fmt.Sprintf("the pack asks for FORGE Studio %s, and this is %s", m.MinStudioVersion, version.Number))
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if err := info.add(name, all[name]); err != nil {
			return info, err
		}
	}
	for _, name := range m.Workflows {
		if base := path.Base(name); !slices.Contains(info.Workflows, base) && !slices.Contains(info.Workflows, stem(base)) {
			return info, fmt.Errorf("its manifest lists %s, which is not in its workflows folder", name)
		}
	}
	return info, nil
}

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

func (info *Info) add(name string, f file) error {
	switch folder, extension := path.Dir(name), strings.ToLower(path.Ext(name)); {
	case name == manifestName:
	case folder == "workflows" && (extension == ".yaml" || extension == ".yml") && !strings.HasPrefix(path.Base(name), "."):
		return info.addWorkflow(name, f)
	case folder == "colormaps" && extension == ".json":
		if _, err := readColormap(f); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		info.Colormaps = append(info.Colormaps, stem(name))
	case isScript(extension, f):
		info.Scripts = append(info.Scripts, name)
	default:
		info.Others = append(info.Others, name)
	}
	return nil
}

func (info *Info) addWorkflow(name string, f file) error {
	text, err := f.text()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	w, doc := workflow.Parse(name, text)
	if w == nil {
		return doc.Problems.Err()
	}
	info.Workflows = append(info.Workflows, stem(name))
	for _, stage := range w.Stages {
		for _, step := range stage.Steps {
			if stage.Backend == workflow.Command {
				info.Commands = append(info.Commands, strings.Join(append([]string{step.Module}, step.Args...), " "))
			}
		}
	}
	return nil
}

func isScript(extension string, f file) bool {
	if strings.HasPrefix(extension, ".mex") || slices.Contains(strings.Fields(".py .pyc .pyd .m .p .oct .jl .sh .bash .r .pl .bat .cmd .ps1 .exe .dll .so .dylib"), extension) {
		return true
	}
	head, _ := f.head(4)
	return strings.HasPrefix(string(head), "#!") || string(head) == "\x7fELF" || f.executable && extension == ""
}

package bridge

import (
	"cmp"
	"fmt"

	"forge-studio/internal/studio"
	"forge-studio/internal/workflow/pack"
)

// ExportFormat is a kind of file that a workflow can be written as; it is also the file's extension.
type ExportFormat string

// The formats.
const (
	AsYAML      ExportFormat = "yaml"
	AsPack      ExportFormat = "forgepack"
	AsYarraMode ExportFormat = "mode"
)

// ExportWorkflow asks where to write a workflow. It returns the path, or "" if the user cancels.
func (a *API) ExportWorkflow(id string, format ExportFormat) (saved string, err error) {
	defer a.settle(&saved, &err)
	entry, err := a.entry(id)
	if err != nil {
		return "", err
	}
	write, known := map[ExportFormat]func(path string) error{
		AsYAML:      func(path string) error { return a.studio.ExportWorkflow(id, path) },
		AsYarraMode: func(path string) error { return a.studio.ExportYarra(id, path) },
		// By its file, since an installed pack may have the same id.
		AsPack: func(path string) error { return a.writePack(cmp.Or(entry.Path, id), path) },
	}[format]
	if !known {
		return "", fmt.Errorf("a workflow cannot be exported as %q", format)
	}
	return a.saveAs("Export the workflow", id+"."+string(format), write)
}

func (a *API) writePack(id, path string) error {
	_, err := a.studio.ExportPack(id, path)
	return err
}

// ImportYarra turns a picked mode into a user workflow.
func (a *API) ImportYarra(path string) (result studio.YarraImport, err error) {
	defer a.settle(&result, &err)
	if err := a.grants.Check(path); err != nil {
		return result, err
	}
	return a.studio.ImportYarra(a.ctx, path, "")
}

// Packs lists the installed packs.
func (a *API) Packs() []pack.Info { return a.studio.Packs() }

// Colormaps returns the colormaps that packs bring, by name.
func (a *API) Colormaps() map[string]pack.Colormap { return a.studio.Colormaps() }

// InspectPack says what a picked archive holds, and installs nothing.
func (a *API) InspectPack(path string) (info pack.Info, err error) {
	defer a.settle(&info, &err)
	if err := a.grants.Check(path); err != nil {
		return info, err
	}
	return a.studio.InspectPack(path)
}

// InstallPack installs the archive, if it is still the one for which InspectPack gave digest.
func (a *API) InstallPack(path, digest string) (info pack.Info, err error) {
	defer a.settle(&info, &err)
	if err := a.grants.Check(path); err != nil {
		return info, err
	}
	return a.studio.InstallPack(path, digest)
}

// RemovePack deletes an installed pack.
func (a *API) RemovePack(id string) error { return a.studio.RemovePack(id) }

// ExportPack asks where to write an installed pack. It returns the path, or "" if the user cancels.
func (a *API) ExportPack(id string) (string, error) {
	for _, installed := range a.studio.Packs() {
		if installed.ID == id {
			return a.saveAs("Export the pack", id+"."+string(AsPack), func(path string) error { return a.writePack(id, path) })
		}
	}
	return "", fmt.Errorf("there is no pack %q", id)
}

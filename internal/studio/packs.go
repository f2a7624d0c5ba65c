package studio

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"forge-studio/internal/event"
	"forge-studio/internal/settings"
	"forge-studio/internal/workflow/pack"
)

// Packs lists the installed packs.
func (s *Studio) Packs() []pack.Info {
	packs := []pack.Info{}
	for _, folder := range s.library.PackFolders() {
		packs = append(packs, pack.Installed(folder))
	}
	return packs
}

// Colormaps returns those of the installed packs, by name.
func (s *Studio) Colormaps() map[string]pack.Colormap { return pack.Colormaps(s.library.PackFolders()) }

// InspectPack says what an archive holds, and what installing it would replace. It installs nothing.
func (s *Studio) InspectPack(path string) (pack.Info, error) {
	info, err := pack.Inspect(settings.AbsolutePath(path))
	if err != nil {
		return info, err
	}
	folder, installed := s.packFolder(info.ID)
	if installed {
		info.Warnings = append(info.Warnings, fmt.Sprintf("it replaces the installed version %s", pack.Installed(folder).Version))
	}
	for _, entry := range s.Workflows() {
		if slices.Contains(info.Workflows, entry.ID) && filepath.Dir(filepath.Dir(entry.Path)) != folder {
			info.Warnings = append(info.Warnings, fmt.Sprintf("there is already a workflow %s, so one of the two will go by its path", entry.ID))
		}
	}
	return info, nil
}

// InstallPack installs the archive for which InspectPack gave digest.
func (s *Studio) InstallPack(path, digest string) (pack.Info, error) {
	defer s.announce(event.KindWorkflows)
	return pack.Install(settings.AbsolutePath(path), digest, s.folders.Packs)
}

// RemovePack deletes an installed pack.
func (s *Studio) RemovePack(id string) error {
	folder, installed := s.packFolder(id)
	if !installed {
		return fmt.Errorf("there is no pack %q; `forge-studio pack list` lists them", id)
	}
	defer s.announce(event.KindWorkflows)
	return pack.Remove(folder)
}

// ExportPack writes the installed pack with this id to an archive, or else the workflow with its code.
func (s *Studio) ExportPack(id, output string) (pack.Info, error) {
	output = settings.AbsolutePath(output)
	if folder, installed := s.packFolder(id); installed {
		return pack.ExportFolder(folder, output)
	}
	if id == "" {
		return pack.Info{}, errors.New("name a pack or a workflow")
	}
	snapshot, err := s.snapshotFor(s.ctx, Request{Workflow: id})
	if err != nil {
		return pack.Info{}, err
	}
	if output == snapshot.Path {
		return pack.Info{}, errors.New("the pack would replace the workflow itself; give a name that ends in .forgepack")
	}
	w := pack.Workflow{Snapshot: snapshot, Colormaps: s.Colormaps()}
	if snapshot.Workflow.PythonRequirements != "" {
		if w.Requirements, err = requirementsFile(snapshot); err != nil {
			return pack.Info{}, err
		}
	}
	return pack.ExportWorkflow(w, output)
}

func (s *Studio) packFolder(id string) (folder string, installed bool) {
	folder = filepath.Join(s.folders.Packs, id)
	return folder, filepath.Base(folder) == id && slices.Contains(s.library.PackFolders(), folder)
}

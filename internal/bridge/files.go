package bridge

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/volume/nifti"
)

// FileKind says where in the window a file belongs.
type FileKind string

// The kinds of file. Whatever is nothing else is an input, since script stages take any file.
const (
	InputFile    FileKind = "input"
	ImageFile    FileKind = "image"
	WorkflowFile FileKind = "workflow"
	PackFile     FileKind = "pack"
	ModeFile     FileKind = "mode"
	Directory    FileKind = "folder"
)

// Opened is a file that the user has handed to the window.
type Opened struct {
	Path string   `json:"path"`
	Kind FileKind `json:"kind"`
}

// Purpose says what the page asks the user to pick.
type Purpose string

// The purposes.
const (
	PickScan     Purpose = "scan"
	PickScans    Purpose = "scans"
	PickImage    Purpose = "image"
	PickWorkflow Purpose = "workflow"
	PickFile     Purpose = "file"
	PickProgram  Purpose = "program"
	PickFolder   Purpose = "folder"
)

func dialogFor(purpose Purpose) (Dialog, error) {
	const scans = "*.dat;*.h5;*.hdf5;*.mrd;*.DAT;*.H5;*.HDF5;*.MRD"
	switch purpose {
	case PickScan:
		return Dialog{Title: "Choose a scan", Label: "Raw MRI data", Patterns: scans}, nil
	case PickScans:
		return Dialog{Mode: ManyFiles, Title: "Choose scans", Label: "Raw MRI data", Patterns: scans}, nil
	case PickImage:
		return Dialog{Title: "Choose an image", Label: "NIfTI images", Patterns: "*.nii;*.gz;*.NII;*.GZ"}, nil
	case PickWorkflow:
		return Dialog{Title: "Choose a workflow, pack or Yarra mode", Label: "Workflows", Patterns: "*.yaml;*.yml;*.forgepack;*.mode"}, nil
	case PickFile:
		return Dialog{Title: "Choose a file"}, nil
	case PickProgram:
		return Dialog{Title: "Choose a program", ShowHidden: true}, nil
	case PickFolder:
		return Dialog{Mode: Folder, Title: "Choose a folder"}, nil
	}
	return Dialog{}, fmt.Errorf("there is no dialog for %q", purpose)
}

// Pick shows a file dialog. It returns nothing if the user cancels.
func (a *API) Pick(purpose Purpose) ([]Opened, error) {
	dialog, err := dialogFor(purpose)
	if err != nil {
		return nil, err
	}
	if recent := a.Recent(); len(recent) > 0 && (purpose == PickScan || purpose == PickScans) {
		dialog.Dir = filepath.Dir(recent[0])
	}
	paths, err := a.host.Choose(dialog)
	return a.grant(paths...), err
}

// saveAs asks where to write a file and has write do it. It returns the path, or "" if the user cancels.
func (a *API) saveAs(title, name string, write func(path string) error) (string, error) {
	paths, err := a.host.Choose(Dialog{Mode: NewFile, Title: title, Name: filepath.Base(name)})
	if err != nil || len(paths) == 0 {
		return "", err
	}
	return paths[0], write(paths[0])
}

// Open hands the page files that were dropped, or named by the system or a command line.
func (w Window) Open(paths ...string) {
	a := w.API
	opened := a.grant(paths...)
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.booted {
		a.waiting = append(a.waiting, opened...)
	} else if len(opened) > 0 {
		a.host.Emit(eventOpen, opened)
	}
}

func (a *API) grant(paths ...string) (opened []Opened) {
	for _, path := range paths {
		if path == "" {
			continue
		}
		if path, err := a.grants.Grant(path); err == nil {
			opened = append(opened, Opened{path, kindOf(path)})
		}
	}
	return opened
}

func kindOf(path string) FileKind {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return Directory
	}
	if nifti.IsName(path) {
		return ImageFile
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml":
		return WorkflowFile
	case ".forgepack":
		return PackFile
	case ".mode":
		return ModeFile
	}
	return InputFile
}

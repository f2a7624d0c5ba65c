package workflow

import (
	"path"
	"path/filepath"
	"strings"
)

// MatchProtocol returns the first of the workflow's patterns that the protocol's name fits.
func (w *Workflow) MatchProtocol(protocol string) (pattern string, ok bool) {
	if w.ProtocolMatch == nil || protocol == "" {
		return "", false
	}
	// A slash is an ordinary letter in a protocol's name, which path.Match's star would stop at.
	fold := func(text string) string { return strings.ReplaceAll(strings.ToLower(text), "/", "\x00") }
	for _, pattern := range w.ProtocolMatch.Patterns {
		if fits, _ := path.Match(fold(pattern), fold(protocol)); fits || strings.EqualFold(pattern, protocol) {
			return pattern, true
		}
	}
	return "", false
}

// SplitName cuts a file's name before its extension, taking .nii.gz and its like for one extension.
func SplitName(file string) (base, extension string) {
	name := filepath.Base(file)
	extension = filepath.Ext(name)
	if strings.EqualFold(extension, ".gz") {
		extension = filepath.Ext(strings.TrimSuffix(name, extension)) + extension
	}
	if extension == name {
		return name, ""
	}
	return strings.TrimSuffix(name, extension), extension
}

// FormatOf names a file's format by its extension, as step configs and inputs.formats do.
func FormatOf(file string) string {
	_, extension := SplitName(file)
	switch extension = strings.ToLower(extension); extension {
	case ".dat":
		return "twix"
	case ".h5", ".hdf5", ".mrd":
		return "ismrmrd"
	case ".nii", ".nii.gz":
		return "nifti"
	case ".mat", ".jld2", ".npy", ".npz":
		return extension[1:]
	}
	return "other"
}

// For returns the output with its templates filled in for an input file.
func (o Output) For(input string) Output {
	base, _ := SplitName(input)
	fill := strings.NewReplacer("{input_basename}", base).Replace
	o.FilenameTemplate, o.Subdirectory = fill(o.FilenameTemplate), fill(o.Subdirectory)
	o.Files = append([]OutputFile(nil), o.Files...)
	for i := range o.Files {
		o.Files[i].FilenameTemplate = fill(o.Files[i].FilenameTemplate)
	}
	return o
}

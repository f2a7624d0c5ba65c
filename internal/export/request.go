// Package export hands the images of a job to other software, as DICOM or as a BIDS dataset.
package export

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"forge-studio/internal/scan"
	"forge-studio/internal/scan/scanfile"
	"forge-studio/internal/volume/nifti"
)

// Request says what to export. No export replaces an earlier one.
type Request struct {
	// Images are the outputs of a job, the main one first. What is not NIfTI is passed over.
	Images []string
	// ScanPath is the input of the job, which need not be a scan. Measurement counts from 1.
	ScanPath    string
	Measurement int
	// Description names the reconstruction, as the id or the name of its workflow does.
	Description string
	OutputDir   string
	// Subject is the BIDS label, and the name and ID of the patient in anonymised DICOM.
	Subject string
	// Anonymize leaves patient and study values out of DICOM. BIDS never has them.
	Anonymize bool
}

type kind int

const (
	other kind = iota
	magnitude
	phase
	mask
)

// image is a NIfTI output of a job.
type image struct {
	path string
	kind kind
	// label is what the file's name adds to the name of the input, such as "brain_mask".
	label   string
	sidecar sidecar
}

// pair is the same for a magnitude image and its phase.
func (i *image) pair() string {
	return regexp.MustCompile(`(?i)_(mag|phs|phase)$`).ReplaceAllString(nifti.TrimExtension(i.path), "")
}

// header returns what the input says, or nothing where it is not a scan.
func (r *Request) header() (scan.Header, error) {
	if r.ScanPath == "" {
		return scan.Header{}, nil
	}
	s, err := scanfile.Open(r.ScanPath, scan.Options{Measurement: r.Measurement})
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return scan.Header{}, err
	}
	if err != nil {
		return scan.Header{}, nil
	}
	return s.Header, s.Close()
}

// images finds the NIfTI files, and checks them all before anything is written.
func (r *Request) images(h *scan.Header) ([]image, error) {
	if r.OutputDir == "" {
		return nil, errors.New("choose a folder to export to")
	}
	var images []image
	for _, path := range r.Images {
		if !nifti.IsName(path) || slices.ContainsFunc(images, func(i image) bool { return i.path == path }) {
			continue
		}
		if _, err := nifti.ReadHeader(path); err != nil {
			return nil, err
		}
		i := image{path: path, label: r.label(path), sidecar: sidecarOf(h)}
		switch words := strings.Split(strings.ToLower(i.label), "_"); {
		case slices.Contains(words, "mask"):
			i.kind = mask
		case words[len(words)-1] == "phs" || words[len(words)-1] == "phase":
			i.kind = phase
		case words[len(words)-1] == "mag" || len(images) == 0:
			i.kind = magnitude
		}
		if err := i.readSidecar(); err != nil {
			return nil, err
		}
		images = append(images, i)
	}
	if len(images) == 0 {
		return nil, errors.New("the job has no NIfTI image to export")
	}
	return images, nil
}

func (r *Request) label(path string) string {
	name := nifti.TrimExtension(filepath.Base(path))
	input := nifti.TrimExtension(filepath.Base(r.ScanPath))
	if !nifti.IsName(r.ScanPath) {
		input = strings.TrimSuffix(input, filepath.Ext(input))
	}
	if rest, found := strings.CutPrefix(name+"_", input+"_"); found {
		return strings.TrimSuffix(rest, "_")
	}
	return name
}

// readSidecar lays the JSON file beside the image, or beside its magnitude, over the scan's values.
func (i *image) readSidecar() error {
	for _, path := range []string{nifti.TrimExtension(i.path) + ".json", i.pair() + "_mag.json"} {
		text, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil {
			err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\xef\xbb\xbf")), (*map[string]any)(&i.sidecar))
		}
		if err != nil || i.sidecar == nil {
			return fmt.Errorf("the sidecar %s is not a readable JSON object; mend or remove it", path)
		}
		break
	}
	return nil
}

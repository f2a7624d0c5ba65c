package export

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"forge-studio/internal/scan"
	"forge-studio/internal/volume/dicom"
	"forge-studio/internal/volume/nifti"
)

// DICOM writes each image as a series in a new folder, and returns the files.
func DICOM(req Request) ([]string, error) {
	h, err := req.header()
	if err != nil && !req.Anonymize {
		return nil, fmt.Errorf("the patient's values come from the scan, so put it back or export anonymised: %w", err)
	}
	images, err := req.images(&h)
	if err != nil {
		return nil, err
	}
	study, id := studyOf(h.Subject), identity(nil)
	if req.Anonymize {
		label := cmp.Or(strings.TrimSpace(req.Subject), "Anonymous")
		study, id = studyOf(scan.Subject{Name: label, ID: label, Position: h.Subject.Position}), identityOf(h.Subject)
		study.Anonymized = true
	}
	var written []string
	for _, i := range images {
		v, err := nifti.Read(i.path)
		if err != nil {
			return written, err
		}
		id.scrub(map[string]any(i.sidecar))
		meta := i.dicomMeta(study)
		meta.Description = strings.Join(strings.Fields(meta.Protocol+" "+id.clean(req.Description)+" "+id.clean(i.label)), " ")
		var dir string
		dir, meta.SeriesNumber = freeSeries(req.OutputDir)
		paths, err := dicom.Write(dir, v, meta)
		if err != nil {
			return written, fmt.Errorf("cannot export %s: %w", i.path, err)
		}
		written = append(written, paths...)
	}
	return written, nil
}

// studyOf keeps the scanner's identifiers, so that an archive files the images beside its own.
func studyOf(s scan.Subject) dicom.Study {
	study := dicom.Study{
		UID: s.StudyUID, FrameUID: s.FrameUID, Date: s.StudyDate, Time: s.StudyTime, Institution: s.Institution,
		PatientName: s.Name, PatientID: s.ID, BirthDate: s.BirthDate, Sex: s.Sex, Position: s.Position, WeightKg: s.WeightKg,
	}
	if !dicom.IsUID(study.FrameUID) {
		study.FrameUID = dicom.NewUID()
	}
	if !dicom.IsUID(study.UID) { // the scans of one session then still share a study
		study.UID = dicom.UIDFrom(study.FrameUID + "/" + s.ID + "/" + s.Name)
	}
	return study
}

// freeSeries counts from 1001, clear of the numbers that the scanner gives.
func freeSeries(parent string) (dir string, number int) {
	for number = 1001; ; number++ {
		dir = filepath.Join(parent, fmt.Sprint("series-", number))
		if _, err := os.Lstat(dir); err != nil {
			return dir, number
		}
	}
}

func (i *image) dicomMeta(study dicom.Study) dicom.Meta {
	s := i.sidecar
	meta := dicom.Meta{
		Study: study, Protocol: s.text("ProtocolName"), Phase: i.kind == phase,
		Manufacturer: s.text("Manufacturer"), Model: s.text("ManufacturersModelName"),
		FieldStrengthT: s.number("MagneticFieldStrength"), FrequencyMHz: s.number("ImagingFrequency"),
		AcquisitionType: s.text("MRAcquisitionType"), ThicknessMm: s.number("SliceThickness"), FlipDeg: s.number("FlipAngle"),
		RepetitionMs: 1000 * s.number("RepetitionTime"), InversionMs: 1000 * s.number("InversionTime"),
	}
	for _, seconds := range s.echoTimes() {
		meta.EchoMs = append(meta.EchoMs, 1000*seconds)
	}
	return meta
}

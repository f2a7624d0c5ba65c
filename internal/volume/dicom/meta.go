package dicom

import (
	"cmp"
	"slices"
)

const software = "FORGE Studio"

// Meta is all that a series says beyond its voxels and their place. Unknown values are zero.
type Meta struct {
	Study Study

	SeriesNumber          int
	Description, Protocol string
	// Phase marks a phase image.
	Phase bool

	Manufacturer, Model          string
	FieldStrengthT, FrequencyMHz float64
	// AcquisitionType is 2D or 3D.
	AcquisitionType                    string
	RepetitionMs, InversionMs, FlipDeg float64
	// EchoMs holds one time, or one for each frame.
	EchoMs []float64
	// ThicknessMm is that of a slice without its gap.
	ThicknessMm float64
}

// Study is what the series of one session share. Dates are YYYYMMDD and times HHMMSS.
type Study struct {
	// UID and FrameUID are made anew where they are empty.
	UID, FrameUID           string
	Date, Time, Institution string

	PatientName, PatientID, BirthDate, Sex, Position string
	WeightKg                                         float64
	// Anonymized says that the values above do not identify the patient.
	Anonymized bool
}

// series returns the attributes that all files of a series share, apart from those of the pixels.
func (m *Meta) series() dataset {
	d := dataset{}
	// These must be there even when they are empty.
	for _, t := range []tag{
		accessionNumber, referringPhysician, studyID, laterality, positionReference, scanOptions, repetitionTime, echoTime, echoTrainLength,
	} {
		d[t] = nil
	}
	m.Study.addTo(d)
	d.text(characterSet, "ISO_IR 192")
	d.text(classUID, mrImageStorage)
	d.text(modality, "MR")
	d.text(imageType, "DERIVED", "SECONDARY", "OTHER", map[bool]string{false: "M", true: "P"}[m.Phase])
	d.text(seriesUID, NewUID())
	d.integer(seriesNumber, m.SeriesNumber)
	d.optional(seriesDescription, m.Description)
	d.optional(protocolName, m.Protocol)
	d.text(manufacturer, m.Manufacturer)
	d.optional(modelName, m.Model)
	d.text(softwareVersions, software)

	const researchMode = "RM"
	if d.text(scanningSequence, researchMode); m.InversionMs > 0 {
		d.text(scanningSequence, researchMode, "IR")
	}
	d.text(sequenceVariant, "NONE")
	d.text(acquisitionType, m.AcquisitionType)
	d.positive(repetitionTime, m.RepetitionMs)
	d.positive(inversionTime, m.InversionMs)
	d.positive(flipAngle, m.FlipDeg)
	d.positive(fieldStrength, m.FieldStrengthT)
	d.positive(imagingFrequency, m.FrequencyMHz)
	return d
}

func (s *Study) addTo(d dataset) {
	d.text(studyUID, cmp.Or(s.UID, NewUID()))
	d.text(frameUID, cmp.Or(s.FrameUID, NewUID()))
	d.text(studyDate, s.Date)
	d.text(studyTime, s.Time)
	d.optional(institutionName, s.Institution)
	d.text(patientName, s.PatientName)
	d.text(patientID, s.PatientID)
	d.text(patientBirthDate, s.BirthDate)
	d.text(patientSex, s.Sex)
	d.text(patientPosition, s.Position)
	d.positive(patientWeight, s.WeightKg)
	if s.Anonymized {
		d.text(identityRemoved, "YES")
		d.text(deidentificationMethod, "Patient and study values left out; voxels unchanged")
	}
}

// addFrame numbers a frame by its echo, and by its place among the frames of that echo.
func (m *Meta) addFrame(d dataset, frame, frames int) {
	position, positions := frame+1, frames
	if len(m.EchoMs) == frames {
		te := m.EchoMs[frame]
		others := func(other float64) bool { return other != te }
		position = len(slices.DeleteFunc(slices.Clone(m.EchoMs[:frame+1]), others))
		positions = len(slices.DeleteFunc(slices.Clone(m.EchoMs), others))
		d.integer(echoNumber, slices.Index(slices.Compact(slices.Sorted(slices.Values(m.EchoMs))), te)+1)
		d.positive(echoTime, te)
	} else if len(m.EchoMs) == 1 {
		d.positive(echoTime, m.EchoMs[0])
	}
	if d.integer(acquisitionNumber, position); positions > 1 {
		d.integer(temporalPosition, position)
		d.integer(temporalPositions, positions)
	}
}

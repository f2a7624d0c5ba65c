// Package scan is the one description of raw MRI data that every reader fills in.
package scan

import "context"

// Scan is one measurement of an open file. Opening reads headers only.
type Scan struct {
	Path   string
	Header Header
	Source
}

// Source streams the records of a measurement. Its methods are safe for concurrent use.
type Source interface {
	// Acquisitions lists every record in file order, without reading samples.
	Acquisitions(ctx context.Context) ([]Acquisition, error)
	// ReadSamples fills dst, of length a.Channels*a.Samples, channel by channel. Values are as
	// stored: neither reversed, trimmed nor conjugated.
	ReadSamples(a *Acquisition, dst []complex64) error
	// ReadTrajectory fills dst, of length a.Samples*a.TrajectoryDims, sample by sample.
	ReadTrajectory(a *Acquisition, dst []float32) error
	// Array returns a numeric array stored beside the records, such as SENSEMap, or nil.
	Array(name string) (Array, error)
	// Warnings lists what was odd about the file so far, such as a cut-off end.
	Warnings() []string
	Close() error
}

// Array is a flat run of real or complex numbers that is read in parts.
type Array interface {
	Len() int64
	// Read fills dst from the element at offset. Real values get a zero imaginary part.
	Read(offset int64, dst []complex64) error
}

// Options choose what to open.
type Options struct {
	// Measurement counts from 1; 0 means the last.
	Measurement int
}

package scan

// Format names a file format as workflows do.
type Format string

// The formats that hold k-space.
const (
	TWIX    Format = "twix"
	ISMRMRD Format = "ismrmrd"
)

// Header is what a file says about one measurement. Unknown values are zero.
// Triples run readout, phase, partition.
type Header struct {
	Format   Format
	Vendor   string
	Model    string
	Software string // "syngo MR E11"
	Platform string // "VE11E", "XA61"
	Protocol string
	Sequence string

	FieldStrengthT float64
	FrequencyHz    float64
	RepetitionMs   float64
	EchoMs         []float64
	InversionMs    float64
	FlipDeg        float64

	// Trajectory is in lower case: cartesian, epi, radial, spiral and so on.
	Trajectory string
	// Encoded is the k-space grid, oversampling included; Recon is the image. The third size is 1
	// for a 2-D scan, whose third field of view is the slice thickness.
	Encoded, Recon Space
	// CentreLine and CentrePartition are the counters at k = 0, or -1 where the file does not say.
	CentreLine, CentrePartition int
	// Unreliable marks a header that does not describe the scan (Pulseq): sizes and centres must
	// come from the records.
	Unreliable bool
	// Conjugated is set where the samples are the complex conjugate of the usual signal (Siemens).
	Conjugated bool
	// Acceleration is along phase and partition; 1 or 0 means none.
	Acceleration [2]int
	// Filled is set where the file holds as many Cartesian lines as its limits have room for.
	Filled bool
	// Ramp is set where the readout samples the ramps of a trapezoid.
	Ramp *Ramp

	Channels, Slices, Shots, Repetitions, Phases, Echoes, Sets, Averages int

	// Measurement is the one described here, counted from 1, among all Measurements of the file.
	Measurement  int
	Measurements []Measurement

	// Subject may reach the Setup tab and DICOM export, and nothing else.
	Subject Subject `json:"-"`
}

// Space is a grid and the field of view that it covers.
type Space struct {
	Matrix [3]int
	FOVmm  [3]float64
}

// Ramp is a readout trapezoid and the window of the ADC on it, in microseconds.
type Ramp struct {
	RampUp, FlatTop, RampDown, Delay, Duration float64
}

// Measurement is an entry in the directory of a file.
type Measurement struct {
	Protocol string
	Bytes    int64
}

// Subject holds the personal and study values of a scan. Dates are YYYYMMDD and times HHMMSS.
type Subject struct {
	Name, ID, BirthDate, Sex       string
	WeightKg                       float64
	Position                       string // HFS and so on
	Institution                    string
	StudyUID, StudyDate, StudyTime string
	// FrameUID is the DICOM frame of reference, which the scanner's own images share.
	FrameUID string
}

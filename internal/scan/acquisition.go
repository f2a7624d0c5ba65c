package scan

// Role says what a record is for. A line of in-place calibration has two roles.
type Role uint8

// A record with no role (navigator, dummy, feedback) plays no part in the image.
const (
	Imaging Role = 1 << iota
	Calibration
	Noise
	PhaseCorrection
)

// Counters place a record in the scan. Slice counts in the order of acquisition, not of position.
type Counters struct {
	Line, Partition, Average, Slice, Echo, Phase, Repetition, Set, Segment uint16
}

// Placement is where a slice or slab lies, in LPS millimetres. Directions are unit vectors, or
// all zero where the file gives none.
type Placement struct {
	Position, Read, Phase, Slice [3]float32
}

// Acquisition is the head of one readout.
type Acquisition struct {
	Counters
	Placement Placement
	Role      Role
	// Reversed is set where the samples are stored last to first.
	Reversed          bool
	Channels, Samples int
	// CentreSample is the index of k = 0, counting the samples that are to be discarded.
	CentreSample            int
	DiscardPre, DiscardPost int
	TrajectoryDims          int
	DwellUs                 float32
	// Location tells the reader that made this record where its data is.
	Location [4]int64
}

// Is reports whether the record has any of the roles.
func (a *Acquisition) Is(role Role) bool { return a.Role&role != 0 }

package scan

import "fmt"

// The limits of what is read. They lie far above any real scan.
const (
	MaxChannels = 1024
	MaxMatrix   = 1 << 16
	MaxRecords  = 1 << 24
)

// CheckLimits refuses a header whose sizes no scanner could have written.
func (h *Header) CheckLimits() error {
	if h.Channels > MaxChannels {
		return fmt.Errorf("it claims %d channels, and the limit is %d", h.Channels, MaxChannels)
	}
	for _, space := range []Space{h.Encoded, h.Recon} {
		for _, size := range space.Matrix {
			if size < 0 || size > MaxMatrix {
				return fmt.Errorf("it claims a matrix of %v, and the limit is %d along each axis", space.Matrix, MaxMatrix)
			}
		}
	}
	return nil
}

// Append adds a record to a list, within the limits.
func Append(list []Acquisition, a *Acquisition) ([]Acquisition, error) {
	if a.Channels > MaxChannels {
		return nil, fmt.Errorf("record %d claims %d channels, and the limit is %d", len(list)+1, a.Channels, MaxChannels)
	}
	if len(list) == MaxRecords {
		return nil, fmt.Errorf("it has more than the limit of %d records", MaxRecords)
	}
	return append(list, *a), nil
}

// Fills reports whether a count of records is that of the lines, with a few more for noise and the like.
func Fills(records, lines float64) bool { return records >= lines && records <= 1.05*lines+64 }

// Choose returns the index of the wanted measurement among count.
func (o Options) Choose(count int) (int, error) {
	switch {
	case o.Measurement == 0:
		return count - 1, nil
	case o.Measurement > 0 && o.Measurement <= count:
		return o.Measurement - 1, nil
	case count == 1:
		return 0, fmt.Errorf("it has one measurement, and number %d was asked for", o.Measurement)
	}
	return 0, fmt.Errorf("it has measurements 1 to %d, and number %d was asked for", count, o.Measurement)
}

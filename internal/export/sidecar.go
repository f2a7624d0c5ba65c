package export

import (
	"maps"

	"forge-studio/internal/scan"
)

// sidecar holds acquisition values under their BIDS names, with times in seconds.
type sidecar map[string]any

// sidecarOf serves an image that has no sidecar of its own, such as one from a script.
func sidecarOf(h *scan.Header) sidecar {
	s := sidecar{
		"Manufacturer": h.Vendor, "ManufacturersModelName": h.Model, "SoftwareVersions": h.Software, "ProtocolName": h.Protocol,
		"MagneticFieldStrength": h.FieldStrengthT, "RepetitionTime": h.RepetitionMs / 1000, "FlipAngle": h.FlipDeg,
	}
	if len(h.EchoMs) == 1 {
		s["EchoTime"] = h.EchoMs[0] / 1000
	}
	maps.DeleteFunc(s, func(_ string, value any) bool { return value == "" || value == 0.0 })
	return s
}

func (s sidecar) text(key string) string {
	text, _ := s[key].(string)
	return text
}

func (s sidecar) number(key string) float64 {
	number, _ := s[key].(float64)
	return number
}

// echoTimes holds one time, one for each frame, or none.
func (s sidecar) echoTimes() (times []float64) {
	values, many := s["EchoTime"].([]any)
	if !many {
		values = []any{s["EchoTime"]}
	}
	for _, value := range values {
		if time, ok := value.(float64); ok {
			times = append(times, time)
		}
	}
	return times
}

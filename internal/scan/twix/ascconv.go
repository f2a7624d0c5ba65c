package twix

import (
	"math"
	"strconv"
	"strings"

	"forge-studio/internal/scan"
)

// ascconv holds the "key = value" lines of a protocol. The scanner leaves out what is zero.
type ascconv map[string]string

func parseASCCONV(raw []byte) ascconv {
	values := ascconv{}
	_, text, _ := strings.Cut(scan.Text(raw), "### ASCCONV BEGIN")
	text, _, _ = strings.Cut(text, "### ASCCONV END")
	for line := range strings.Lines(text) {
		key, value, ok := strings.Cut(line, "=")
		if !ok {
			continue
		}
		if value = strings.TrimSpace(value); strings.HasPrefix(value, `"`) {
			// Quotes are doubled where the block lies inside another string.
			value = strings.Trim(value[:strings.LastIndex(value, `"`)+1], `"`)
		} else {
			value, _, _ = strings.Cut(value, "#")
		}
		values[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	return values
}

func (a ascconv) number(key string) float64 { return parseNumber(a[key]) }
func (a ascconv) count(key string) int      { return whole(a.number(key)) }

// parseNumber reads decimal and hex. Anything else is 0.
func parseNumber(text string) float64 {
	text = strings.TrimSpace(text)
	if digits, hex := strings.CutPrefix(strings.ToLower(text), "0x"); hex {
		value, _ := strconv.ParseUint(digits, 16, 64)
		return float64(value)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) < 1e30) {
		return 0
	}
	return value
}

// whole rounds a size, which is never negative, and keeps it where the limits can catch it.
func whole(x float64) int {
	if x > 0 {
		return int(math.Round(min(x, math.MaxInt32)))
	}
	return 0
}

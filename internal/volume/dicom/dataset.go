package dicom

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const (
	mrImageStorage       = "1.2.840.10008.5.1.4.1.1.4"
	explicitLittleEndian = "1.2.840.10008.1.2.1"
)

// tag is a group and an element number, with the value representation (PS3.5, section 6.2).
type tag struct {
	number uint32
	vr     string
}

// dataset holds the encoded values of one file.
type dataset map[tag][]byte

// text stores values after making them fit their representation. What cannot fit is left empty.
func (d dataset) text(t tag, values ...string) {
	for i, value := range values {
		values[i] = conform(t.vr, value)
	}
	d[t] = []byte(strings.Join(values, `\`))
}

// optional stores a value only if there is one.
func (d dataset) optional(t tag, value string) {
	if conform(t.vr, value) != "" {
		d.text(t, value)
	}
}

// decimals keeps within the 16 characters of a decimal string.
func (d dataset) decimals(t tag, values ...float64) {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = strconv.FormatFloat(value+0, 'g', 9, 64)
	}
	d.text(t, texts...)
}

// positive stores a number only where it is known.
func (d dataset) positive(t tag, value float64) {
	if value > 0 {
		d.decimals(t, value)
	}
}

func (d dataset) integer(t tag, value int) {
	if t.vr == "US" {
		d[t] = binary.LittleEndian.AppendUint16(nil, uint16(value))
	} else {
		d.text(t, strconv.Itoa(value))
	}
}

func conform(vr, value string) string {
	value = strings.TrimSpace(strings.Map(func(r rune) rune {
		if r == '\\' || unicode.IsControl(r) {
			return ' '
		}
		return r
	}, value))
	fits := true
	switch vr {
	case "DA":
		_, err := time.Parse("20060102", value)
		fits = err == nil
	case "TM":
		_, err := time.Parse("150405", value)
		fits = err == nil
	case "CS":
		fits = len(value) <= 16 && strings.Trim(value, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ ") == ""
	case "LO", "PN":
		value = strings.ToValidUTF8(value[:min(len(value), 64)], "")
	}
	if !fits {
		return ""
	}
	return value
}

// appendTo writes the elements in order, in explicit VR little endian.
func (d dataset) appendTo(out []byte) []byte {
	le := binary.LittleEndian
	for _, t := range slices.SortedFunc(maps.Keys(d), func(a, b tag) int { return int(a.number) - int(b.number) }) {
		value := d[t]
		size := len(value) + len(value)%2
		out = append(le.AppendUint16(le.AppendUint16(out, uint16(t.number>>16)), uint16(t.number)), t.vr...)
		if t.vr == "OB" || t.vr == "OW" {
			out = le.AppendUint32(append(out, 0, 0), uint32(size))
		} else {
			out = le.AppendUint16(out, uint16(size))
		}
		if out = append(out, value...); size > len(value) && t.vr == "UI" {
			out = append(out, 0)
		} else if size > len(value) {
			out = append(out, ' ')
		}
	}
	return out
}

// appendFile writes the preamble and the file meta information (PS3.10), and then d.
func (d dataset) appendFile(out []byte) []byte {
	meta := dataset{fileMetaVersion: {0, 1}, mediaClassUID: d[classUID], mediaInstanceUID: d[instanceUID]}
	meta.text(transferSyntaxUID, explicitLittleEndian)
	meta.text(implementationUID, UIDFrom(software))
	encoded := meta.appendTo(nil)
	out = append(append(out, make([]byte, 128)...), "DICM"...)
	out = dataset{fileMetaLength: binary.LittleEndian.AppendUint32(nil, uint32(len(encoded)))}.appendTo(out)
	return d.appendTo(append(out, encoded...))
}

// NewUID returns an identifier that was never used before.
func NewUID() string { return UIDFrom(rand.Text()) }

// UIDFrom returns the same identifier for the same text: a UUID of version 8 under the root 2.25.
func UIDFrom(text string) string {
	sum := sha256.Sum256([]byte(text))
	sum[6], sum[8] = sum[6]&0x0f|0x80, sum[8]&0x3f|0x80
	return "2.25." + new(big.Int).SetBytes(sum[:16]).String()
}

// IsUID reports whether text is a valid identifier.
func IsUID(text string) bool {
	valid, _ := regexp.MatchString(`^[012](\.(0|[1-9][0-9]*))+$`, text)
	return valid && len(text) <= 64
}

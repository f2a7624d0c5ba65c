package scan

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// File is what a reader reads. A Source closes it; after an error from opening, the caller does.
type File interface {
	io.ReaderAt
	io.Closer
}

// Text decodes the text of a header, which is UTF-8 where it can be and otherwise Latin-1.
func Text(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	var text strings.Builder
	for _, b := range raw {
		text.WriteRune(rune(b))
	}
	return text.String()
}

// CheckLength guards a read against a destination of the wrong size.
func CheckLength(have, want int) error {
	if have != want {
		return fmt.Errorf("a record of %d values cannot be read into %d", want, have)
	}
	return nil
}

// Recentre moves a counter that has k = 0 at from to a numbering that has it at to, as a separate
// calibration scan needs. It leaves the counter alone where either centre is unknown.
func Recentre(counter uint16, from, to int) uint16 {
	if moved := int(counter) - from + to; from > 0 && to > 0 && moved >= 0 && moved < MaxMatrix {
		return uint16(moved)
	}
	return counter
}

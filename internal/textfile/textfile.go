// Package textfile reads text as editors really save it.
package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes limits a workflow, a palette card, the settings and a Yarra mode.
const MaxBytes = 1 << 20

// Text is a file's content in UTF-8, with plain line feeds and no byte-order mark.
type Text struct {
	Content string
	// GuessedLine is the first line that was not Unicode and was read as Windows-1252, or 0.
	GuessedLine int
}

// Read decodes a file of at most MaxBytes.
func Read(path string) (Text, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Text{}, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
	case err != nil:
		return Text{}, err
	case !info.Mode().IsRegular():
		return Text{}, fmt.Errorf("%s is a folder or a device, and a text file was expected", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return Text{}, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return Text{}, err
	}
	text, err := Decode(data)
	if err != nil {
		return Text{}, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// Decode understands UTF-8, UTF-16 and UTF-32, and takes anything else for Windows-1252.
func Decode(data []byte) (Text, error) {
	if len(data) > MaxBytes {
		return Text{}, fmt.Errorf("the file is over the limit of %d MiB for this kind of text", MaxBytes>>20)
	}
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return Text{}, fmt.Errorf("the file's encoding is damaged; save it as UTF-8: %w", err)
		}
		data = decoded
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end mark of DOS
	if bytes.IndexByte(data, 0) >= 0 {
		return Text{}, errors.New("the file is binary, and text was expected")
	}
	content := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(string(data))
	if utf8.ValidString(content) {
		return Text{Content: content}, nil
	}
	// Line by line, since two editors may have been at the file.
	var text Text
	lines := strings.Split(content, "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			lines[i], _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a letter there
			text.GuessedLine = cmp.Or(text.GuessedLine, i+1)
		}
	}
	text.Content = strings.Join(lines, "\n")
	return text, nil
}

// wideEncoding goes by the byte-order mark, or by the zeros in two leading ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 4 {
		return nil
	}
	switch head := string(data[:4]); {
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

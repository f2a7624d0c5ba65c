package twix

import (
	"bytes"

	"forge-studio/internal/scan"
)

// xprotocol is a list of texts with leaves like <ParamDouble."name"> { <Precision> 6 2.0 }. They
// are megabytes long and we need few leaves, so they are searched and not parsed.
type xprotocol [][]byte

// text returns the first value of the first leaf that has one of the names and is not empty.
func (x xprotocol) text(names ...string) string {
	for _, name := range names {
		tag := []byte(`."` + name + `">`)
		for _, rest := range x {
			for found := true; found; {
				var value []byte
				if _, rest, found = bytes.Cut(rest, tag); found {
					value, rest = leafValue(rest)
				}
				if len(value) > 0 {
					return scan.Text(value)
				}
			}
		}
	}
	return ""
}

func (x xprotocol) number(names ...string) float64 { return parseNumber(x.text(names...)) }

// leafValue reads the braces after a tag, passing over attributes such as <Visible> "true".
func leafValue(text []byte) (value, rest []byte) {
	token, rest := nextToken(text)
	if string(token) != "{" {
		return nil, text
	}
	for {
		switch token, rest = nextToken(rest); {
		case len(token) == 0 || token[0] == '}' || token[0] == '{' || bytes.HasPrefix(token, []byte("<Param")):
			return nil, rest
		case token[0] != '<':
			return bytes.Trim(token, `"`), rest
		}
		if token, rest = nextToken(rest); string(token) == "{" {
			for len(token) > 0 && token[0] != '}' {
				token, rest = nextToken(rest)
			}
		}
	}
}

// nextToken returns a brace, a <tag>, a quoted string or a word, or nothing at the end.
func nextToken(text []byte) (token, rest []byte) {
	if text = bytes.TrimLeft(text, " \t\r\n"); len(text) == 0 {
		return nil, nil
	}
	var n int
	switch text[0] {
	case '{', '}':
		n = 1
	case '<':
		n = bytes.IndexByte(text, '>') + 1
	case '"':
		if end := bytes.IndexByte(text[1:], '"'); end >= 0 {
			n = end + 2
		}
	default:
		n = bytes.IndexAny(text, " \t\r\n{}<\"")
	}
	if n <= 0 {
		return nil, nil
	}
	return text[:n], text[n:]
}

// Package yarra turns the modes of a Yarra server into workflows, and workflows into modes.
package yarra

import (
	"errors"
	"slices"
	"strings"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
)

// mode is a file in Qt's dialect of INI, in which quotes may start and end anywhere in a value.
// General INI libraries cut or keep those differently.
type mode struct {
	doc   *document.Document
	lines []line
	// index leads from "section/key" in lower case to the last line that sets it.
	index map[string]int
}

// line is a heading, a value or a comment, with the lines that continue it.
type line struct {
	raw, section, key, value string
	number                   int
}

func (l line) node() *document.Node { return &document.Node{Line: l.number} }

func address(section, key string) string { return strings.ToLower(section + "/" + key) }

func parse(file string, text textfile.Text) *mode {
	m := &mode{doc: &document.Document{File: file}, index: map[string]int{}}
	if text.GuessedLine > 0 {
		m.doc.Warn(&document.Node{Line: text.GuessedLine}, "if letters look wrong, save the file as UTF-8", "this line is not UTF-8, so the file was read as Windows-1252")
	}
	section, rows := "", strings.Split(strings.TrimSuffix(text.Content, "\n"), "\n")
	for next := 0; next < len(rows) && !m.doc.Failed(); next++ {
		first, content := next, strings.TrimSpace(rows[next])
		isComment := content == "" || content[0] == ';' || content[0] == '#'
		for !isComment && continues(rows[next]) && next+1 < len(rows) {
			next++
		}
		l := line{raw: strings.Join(rows[first:next+1], "\n"), number: first + 1}
		key, value, isValue := strings.Cut(l.raw, "=")
		switch {
		case isComment:
		case content[0] == '[':
			name, _, closed := strings.Cut(content[1:], "]")
			if section = strings.TrimSpace(name); !closed {
				m.doc.Fail(l.node(), "add ]", "the section's name is not closed")
			}
		case !isValue:
			m.doc.Warn(l.node(), "write KEY=VALUE, or start a comment with a semicolon", "this line is passed over")
		default:
			m.add(&l, section, strings.TrimSpace(key), value)
		}
		l.section = section
		m.lines = append(m.lines, l)
	}
	return m
}

func continues(row string) bool { return (len(row)-len(strings.TrimRight(row, `\`)))%2 == 1 }

func (m *mode) add(l *line, section, key, written string) {
	var err error
	if l.value, err = unquote(written); err != nil {
		m.doc.Fail(l.node(), "close it, or write %hq for a quote that the program should see", "%s: %v", key, err)
	}
	if strings.Contains(l.value, " #") && !strings.Contains(written, `"`) {
		m.doc.Warn(l.node(), "start a comment with a semicolon", "what follows # is part of the value of %s", key)
	}
	if earlier, twice := m.index[address(section, key)]; twice {
		m.doc.Warn(l.node(), "remove one of them", "%s is also set on line %d, and the last one counts", key, m.lines[earlier].number)
	}
	l.key, m.index[address(section, key)] = key, len(m.lines)
}

var escapes = map[byte]string{'\\': `\`, '"': `"`, '\'': "'", ';': ";", ',': ",", '?': "?", 'n': "\n", 't': "\t", '\n': ""}

func unquote(written string) (string, error) {
	var value []byte
	quoted, kept := false, 0 // kept is the length without the spaces at the end
	written = strings.TrimLeft(written, " \t")
	for i := 0; i < len(written) && (quoted || written[i] != ';'); i++ {
		c := written[i]
		if plain, known := escapes[written[min(i+1, len(written)-1)]]; c == '\\' && known {
			value, i = append(value, plain...), i+1
		} else if c == '"' {
			quoted = !quoted
		} else {
			value = append(value, c)
		}
		if quoted || c != ' ' && c != '\t' {
			kept = len(value)
		}
	}
	if quoted {
		return "", errors.New("a double quote is not closed")
	}
	return string(value[:kept]), nil
}

func quote(value string) string {
	if strings.ContainsAny(value, "\";,=\\\n\t") || value != strings.TrimSpace(value) {
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`).Replace(value) + `"`
	}
	return value
}

// get returns an empty line for a key that is not set.
func (m *mode) get(section, key string) line {
	if i, found := m.index[address(section, key)]; found {
		return m.lines[i]
	}
	return line{}
}

// set changes a value where it stands, or adds it at the end of its section.
func (m *mode) set(section, key, value string) {
	l := line{raw: key + "=" + quote(value), section: section, key: key, value: value}
	if i, found := m.index[address(section, key)]; found {
		m.lines[i] = l
		return
	}
	last := -1
	for i, other := range m.lines {
		if strings.EqualFold(other.section, section) && (other.key != "" || last < 0) {
			last = i
		}
	}
	if last < 0 {
		m.lines = append(m.lines, line{}, line{raw: "[" + section + "]", section: section})
		last = len(m.lines) - 1
	}
	m.replace(slices.Insert(m.lines, last+1, l))
}

func (m *mode) remove(section string) {
	m.replace(slices.DeleteFunc(m.lines, func(l line) bool { return strings.EqualFold(l.section, section) }))
}

func (m *mode) replace(lines []line) {
	m.lines = lines
	clear(m.index)
	for i, l := range lines {
		if l.key != "" {
			m.index[address(l.section, l.key)] = i
		}
	}
}

func (m *mode) text() string {
	var text strings.Builder
	for _, l := range m.lines {
		text.WriteString(l.raw + "\n")
	}
	return text.String()
}

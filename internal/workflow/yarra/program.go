package yarra

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"forge-studio/internal/workflow"
)

// maxPrograms limits each section of a mode.
const maxPrograms = 100

// section is a part of a mode that names programs.
type section struct {
	name, title, stageType string
	role                   workflow.YarraRole
}

const (
	clientConfig   = "ClientConfig"
	reconstruction = "Reconstruction"
)

var sections = []section{
	{"PreProcessing", "Pre-processing", "preprocessing", workflow.YarraPre},
	{reconstruction, "Reconstruction", "reconstruction", workflow.YarraRecon},
	{"PostProcessing", "Post-processing", "postprocessing", workflow.YarraPost},
	{"Transfer", "Transfer", "custom", workflow.YarraTransfer},
}

// programs returns each Bin of a section with its Args, as words that still hold their macros.
func (m *mode) programs(s section) [][]string {
	var programs [][]string
	for n := 1; ; n++ {
		bin, args := m.get(s.name, "Bin"+strconv.Itoa(n)), m.get(s.name, "Args"+strconv.Itoa(n))
		if plain := m.get(s.name, "Bin"); n == 1 && plain.value != "" {
			if bin.value != "" {
				m.doc.Warn(bin.node(), "number the programs from Bin1", "Bin counts as number 1, so Bin1 is passed over")
			}
			bin, args = plain, m.get(s.name, "Args")
		}
		if strings.TrimSpace(bin.value) == "" || n > 1 && s.role == workflow.YarraRecon {
			if next := m.get(s.name, "Bin"+strconv.Itoa(n+1)); next.value != "" {
				m.doc.Warn(next.node(), "number the programs without a gap", "%s is passed over, as Yarra does", next.key)
			}
			return programs
		}
		words, err := split(bin.value + " " + args.value)
		if err == nil && words[0] == "" {
			err = errors.New("the program has no name")
		}
		if n > maxPrograms {
			err = errors.New("a section holds at most " + strconv.Itoa(maxPrograms) + " programs")
		}
		if err != nil {
			m.doc.Fail(bin.node(), "", "%s with its arguments: %v", bin.key, err)
			return nil
		}
		programs = append(programs, words)
	}
}

// split cuts a command at spaces outside double quotes. Three quotes in a row stand for one, as in Qt.
func split(command string) ([]string, error) {
	var words []string
	var word strings.Builder
	quoted, begun := false, false
	for _, r := range strings.NewReplacer(`"""`, "\x00").Replace(strings.ReplaceAll(command, "%hq", `"`)) + " " {
		switch {
		case r == '"':
			quoted, begun = !quoted, true
		case r == 0:
			word.WriteByte('"')
			begun = true
		case quoted || !unicode.IsSpace(r):
			word.WriteRune(r)
			begun = true
		case begun:
			words, begun = append(words, word.String()), false
			word.Reset()
		}
	}
	if quoted {
		return nil, errors.New("a %hq is not closed")
	}
	return words, nil
}

// word keeps a path whole through split.
func word(path string) string {
	if path = strings.ReplaceAll(path, `"`, `"""`); strings.ContainsFunc(path, unicode.IsSpace) {
		return "%hq" + path + "%hq"
	}
	return path
}

package export

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"forge-studio/internal/scan"
)

// identity holds the words that would give a patient away. People type names into protocols and
// file names, and scripts copy whole headers into sidecars.
type identity [][]string

func identityOf(s scan.Subject) (id identity) {
	const shortest = 3 // anything shorter is found everywhere
	family, _, _ := strings.Cut(strings.ReplaceAll(s.Name, ",", "^"), "^")
	texts := []string{family, s.Name, s.ID, s.BirthDate}
	if date := s.BirthDate; len(date) == 8 {
		texts = append(texts, date[:4]+"-"+date[4:6]+"-"+date[6:])
	}
	for _, text := range texts {
		if parts := words(text); len(strings.Join(parts, "")) >= shortest {
			id = append(id, parts)
		}
	}
	return id
}

// words cuts text at all that is neither letter nor digit, and where the one meets the other.
func words(text string) (parts []string) {
	var spaced strings.Builder
	wasDigit := false
	for _, r := range strings.ToLower(text) {
		if digit := unicode.IsDigit(r); digit != wasDigit {
			spaced.WriteByte(' ')
			wasDigit = digit
		}
		spaced.WriteRune(r)
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// clean returns text, or nothing where it names the patient.
func (id identity) clean(text string) string {
	found := words(text)
	for _, parts := range id {
		joined := strings.Join(parts, "")
		if !slices.ContainsFunc(parts, func(part string) bool { return !slices.Contains(found, part) }) ||
			(len(joined) >= 6 && strings.Contains(strings.Join(found, ""), joined)) {
			return ""
		}
	}
	return text
}

// scrub removes personal keys and values from decoded JSON, and reports whether value itself must go.
func (id identity) scrub(value any) (drop bool) {
	switch value := value.(type) {
	case string:
		return id.clean(value) != value
	case []any:
		return slices.ContainsFunc(value, id.scrub)
	case map[string]any:
		maps.DeleteFunc(value, func(key string, inner any) bool { return isPersonalKey(key) || id.scrub(key) || id.scrub(inner) })
	}
	return false
}

func isPersonalKey(key string) bool {
	key = strings.ToLower(key)
	return key != "patientposition" && slices.ContainsFunc([]string{"patient", "subject", "birth"}, func(word string) bool {
		return strings.Contains(key, word)
	})
}

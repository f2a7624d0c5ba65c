// Package typed reads values as people type them, and refuses what could mean two things.
package typed

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

var (
	spacedThousands = lazyPattern(`^[+-]?\d{1,3}([ \x{a0}\x{202f}\x{2009}']\d{3})+([.,]\d+)?$`)
	commaThousands  = lazyPattern(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	tightComma      = lazyPattern(`\d,\d`)
	looseSeparator  = lazyPattern(`\d,?\s+[-+.\d]`)
)

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Number accepts a decimal point or comma, an exponent, and spaces between thousands.
func Number(text string) (float64, error) {
	plain := strings.ReplaceAll(strings.TrimSpace(text), "\u2212", "-")
	if commaThousands().MatchString(plain) {
		return 0, fmt.Errorf("%q could mean %s or %s; write one of those", plain,
			strings.Replace(plain, ",", ".", 1), strings.Replace(plain, ",", "", 1))
	}
	if spacedThousands().MatchString(plain) {
		plain = strings.ReplaceAll(strings.Join(strings.Fields(plain), ""), "'", "")
	}
	number, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return number, nil
}

// Integer is a Number without a fraction.
func Integer(text string) (int64, error) {
	if exact, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
		return exact, nil
	}
	number, err := Number(text)
	if err != nil {
		return 0, err
	}
	if number != math.Trunc(number) || math.Abs(number) > 1<<53 {
		return 0, fmt.Errorf("%q is not a whole number", text)
	}
	return int64(number), nil
}

// Bool accepts true, yes, on and 1, and their opposites, in any letter case.
func Bool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "on", "1":
		return true, nil
	case "false", "no", "n", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

// Duration accepts a number of seconds, or a time with units such as 1h30m or 10 min.
func Duration(text string) (time.Duration, error) {
	if seconds, err := Number(text); err == nil && seconds >= 0 && seconds < 1e9 {
		return time.Duration(seconds * float64(time.Second)), nil
	}
	units := strings.NewReplacer(" ", "", ",", ".", "hours", "h", "hour", "h", "minutes", "m", "min", "m", "seconds", "s", "sec", "s")
	duration, err := time.ParseDuration(units.Replace(strings.ToLower(text)))
	if err != nil || duration < 0 {
		return 0, fmt.Errorf("%q is not a time; write it like 90s, 20m or 1h30m", text)
	}
	return duration, nil
}

// SplitNumbers cuts a list at semicolons if it has any, and otherwise at commas and spaces.
// With fractions set it refuses a list such as "0,5 1,5", whose commas could be decimal.
func SplitNumbers(text string, fractions bool) ([]string, error) {
	text = strings.Trim(strings.TrimSpace(text), "[]()")
	if strings.Contains(text, ";") {
		return strings.FieldsFunc(strings.TrimSpace(text), func(r rune) bool { return r == ';' }), nil
	}
	if fractions && !strings.Contains(text, ".") && tightComma().MatchString(text) && looseSeparator().MatchString(text) {
		return nil, fmt.Errorf("the commas in %q could be decimal commas; use decimal points, or put semicolons between the numbers", text)
	}
	return strings.Fields(strings.ReplaceAll(text, ",", " ")), nil
}

// Choice returns the choice that text names, ignoring letter case where that is not ambiguous.
func Choice(text string, choices []string) (index int, ok bool) {
	matches := 0
	for i, choice := range choices {
		if choice == text {
			return i, true
		}
		if strings.EqualFold(choice, strings.TrimSpace(text)) {
			index, matches = i, matches+1
		}
	}
	return index, matches == 1
}

// Nearest returns the name that takes the fewest edits to reach from text.
func Nearest(text string, names []string) string {
	best, least := "", math.MaxInt
	for _, name := range names {
		if edits := distance(strings.ToLower(text[:min(len(text), 100)]), strings.ToLower(name)); edits < least {
			best, least = name, edits
		}
	}
	return best
}

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

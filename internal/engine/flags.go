package engine

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// param is a typed flag of a module. Its type is that of its default: int, float64, bool, or
// string for one of the choices.
type param struct {
	name      string
	fallback  any
	low, high float64
	choices   []string
}

func (p param) parse(text string) (any, error) {
	switch p.fallback.(type) {
	case bool:
		if value, err := strconv.ParseBool(text); err == nil {
			return value, nil
		}
		return nil, fmt.Errorf("%s must be true or false, not %q", p.name, text)
	case string:
		if i := slices.IndexFunc(p.choices, func(choice string) bool { return strings.EqualFold(choice, text) }); i >= 0 {
			return p.choices[i], nil
		}
		return nil, fmt.Errorf("%s must be one of %s, not %q", p.name, strings.Join(p.choices, ", "), text)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= p.low && value <= p.high) {
		return nil, fmt.Errorf("%s must be a number from %g to %g, not %q", p.name, p.low, p.high, text)
	}
	if _, whole := p.fallback.(int); !whole {
		return value, nil
	}
	if value != math.Trunc(value) {
		return nil, fmt.Errorf("%s must be a whole number, not %q", p.name, text)
	}
	return int(value), nil
}

// parse reads the flags. One without a value is a bool that is true.
func parse(m module, args []string, report *reporter) (*stage, error) {
	s := &stage{module: m.name, report: report, values: map[string]any{}}
	params := append([]param{measurement, threads}, m.params...)
	for len(args) > 0 {
		name, isFlag := strings.CutPrefix(args[0], "--")
		if !isFlag {
			return nil, fmt.Errorf("expected a flag that begins with --, and got %q", args[0])
		}
		end := 1
		for end < len(args) && !strings.HasPrefix(args[end], "--") {
			end++
		}
		values := args[1:end]
		args = args[end:]
		text := strings.Join(values, " ")
		switch i := slices.IndexFunc(params, func(p param) bool { return p.name == name }); {
		case name == "no-tui":
		case name == "input":
			s.inputs = append(s.inputs, values...)
		case name == "output":
			s.folder = text
		case name == "calibration":
			s.calibration = text
		case i < 0:
			report.warn(fmt.Sprintf("%s has no parameter %s, so it was ignored.", m.name, name))
		default:
			if len(values) == 0 {
				text = "true"
			}
			value, err := params[i].parse(text)
			if err != nil {
				return nil, err
			}
			s.values[name] = value
		}
	}
	if len(s.inputs) == 0 || s.folder == "" {
		return nil, errors.New("the engine needs --input FILE and --output FILE")
	}
	var err error
	if s.folder, err = filepath.Abs(filepath.Dir(s.folder)); err == nil {
		err = os.MkdirAll(s.folder, 0o777)
	}
	if err != nil {
		return nil, failure{err}
	}
	return s, nil
}

package workflow

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"forge-studio/internal/typed"
)

// Parse turns text, or a value decoded from JSON, into the parameter's type, and checks its limits.
func (p *Param) Parse(value any) (any, error) {
	items, isList := listItems(value)
	switch {
	case p.Type == IntArray:
		return parseArray(p, value, typed.Integer)
	case p.Type == FloatArray:
		return parseArray(p, value, typed.Number)
	case isList:
		return nil, fmt.Errorf("one value is expected, and not a list of %d", len(items))
	}
	text := FormatValue(value)
	switch p.Type {
	case Int:
		return parseNumber(p, text, typed.Integer)
	case Float:
		return parseNumber(p, text, typed.Number)
	case Bool:
		return typed.Bool(text)
	case Enum:
		return p.parseEnum(text)
	}
	if strings.ContainsRune(text, 0) {
		return nil, errors.New("text cannot hold a NUL character")
	}
	return text, nil
}

func (p *Param) parseEnum(text string) (any, error) {
	names, _ := listItems(p.Values)
	if index, ok := typed.Choice(text, names); ok {
		return p.Values[index], nil
	}
	if number, err := typed.Number(text); err == nil {
		if index, ok := typed.Choice(FormatValue(number), names); ok {
			return p.Values[index], nil
		}
	}
	return nil, fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
}

func parseNumber[T int64 | float64](p *Param, text string, parse func(string) (T, error)) (T, error) {
	number, err := parse(text)
	switch {
	case err != nil:
		return 0, err
	case p.Min != nil && float64(number) < *p.Min:
		return 0, fmt.Errorf("%s is below the minimum of %s", FormatValue(number), FormatValue(*p.Min))
	case p.Max != nil && float64(number) > *p.Max:
		return 0, fmt.Errorf("%s is above the maximum of %s", FormatValue(number), FormatValue(*p.Max))
	}
	return number, nil
}

func parseArray[T int64 | float64](p *Param, value any, parse func(string) (T, error)) ([]T, error) {
	items, isList := listItems(value)
	var err error
	if !isList {
		if items, err = typed.SplitNumbers(FormatValue(value), p.Type == FloatArray); err != nil {
			return nil, err
		}
	}
	numbers := make([]T, len(items))
	for i, item := range items {
		if numbers[i], err = parseNumber(p, item, parse); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

func listItems(value any) (items []string, isList bool) {
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return nil, false
	}
	for i := range list.Len() {
		items = append(items, FormatValue(list.Index(i).Interface()))
	}
	return items, true
}

// FormatValue writes a parameter's value so that Parse reads the same value back.
func FormatValue(value any) string {
	if items, isList := listItems(value); isList {
		return "[" + strings.Join(items, ", ") + "]"
	}
	switch v := value.(type) {
	case nil:
		return ""
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1e15 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return fmt.Sprint(value)
}

// Arguments writes a value for a command line: one argument for each number of an array, and none
// for an unset value.
func Arguments(value any) []string {
	if items, isList := listItems(value); isList {
		return items
	}
	if text := FormatValue(value); text != "" {
		return []string{text}
	}
	return nil
}

package main

import (
	"fmt"
	"log"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"
)

// generator describes Go types as encoding/json writes them.
type generator struct {
	source   source
	declared map[string]string
}

func (g *generator) declarations() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(g.declared)) {
		text.WriteString("\n" + g.declared[name])
	}
	return text.String()
}

func (g *generator) methods(api reflect.Type) string {
	text := "export interface Bindings {\n"
	for method := range api.Methods() {
		params := g.source.paramNames(api.Elem(), method.Name)
		for i := range params {
			params[i] += ": " + g.typeOf(method.Type.In(i+1))
		}
		result := "void"
		if method.Type.NumOut() > 0 && method.Type.Out(0) != reflect.TypeFor[error]() {
			result = g.typeOf(method.Type.Out(0))
		}
		text += fmt.Sprintf("  %s(%s): Promise<%s>\n", method.Name, strings.Join(params, ", "), result)
	}
	return text + "}\n"
}

// typeOf includes null wherever Go has nil.
func (g *generator) typeOf(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return g.present(t) + " | null"
	default:
		return g.present(t)
	}
}

func (g *generator) present(t reflect.Type) string {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[time.Time]() || t == reflect.TypeFor[[]byte]():
		return "string"
	case kind == reflect.Bool:
		return "boolean"
	case kind >= reflect.Int && kind <= reflect.Float64:
		return "number"
	case kind == reflect.Interface:
		return "unknown"
	case kind == reflect.Pointer:
		return g.present(t.Elem())
	case kind == reflect.Slice:
		return "Array<" + g.typeOf(t.Elem()) + ">"
	case kind == reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{g.typeOf(t.Elem())}, t.Len()), ", ") + "]"
	case kind == reflect.Map:
		return "Record<string, " + g.typeOf(t.Elem()) + ">"
	case kind == reflect.String:
		values := g.source.constants(t)
		if len(values) == 0 {
			return "string"
		}
		g.declared[nameOf(t)] = fmt.Sprintf("export type %s = %s\n", nameOf(t), strings.Join(values, " | "))
		return nameOf(t)
	case kind == reflect.Struct && t.Name() != "":
		if _, known := g.declared[nameOf(t)]; !known {
			g.declared[nameOf(t)] = "" // ends recursion
			g.declared[nameOf(t)] = fmt.Sprintf("export interface %s {\n%s}\n", nameOf(t), g.fields(t))
		}
		return nameOf(t)
	}
	log.Fatalf("%s has no TypeScript type", t)
	return ""
}

func (g *generator) fields(t reflect.Type) (text string) {
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			text += g.fields(field.Type)
			continue
		}
		if name == "-" || !field.IsExported() {
			continue
		}
		if name == "" {
			name = field.Name
		} else if strings.Contains(name, ":") {
			name = "'" + name + "'"
		}
		if strings.Contains(options, "omit") {
			text += fmt.Sprintf("  %s?: %s\n", name, g.present(field.Type))
		} else {
			text += fmt.Sprintf("  %s: %s\n", name, g.typeOf(field.Type))
		}
	}
	return text
}

// nameOf puts the package first, as in HistoryStage, unless that would say nothing.
func nameOf(t reflect.Type) string {
	pkg := path.Base(t.PkgPath())
	if pkg == "bridge" || strings.HasPrefix(strings.ToLower(t.Name()), pkg) {
		return t.Name()
	}
	return strings.ToUpper(pkg[:1]) + pkg[1:] + t.Name()
}

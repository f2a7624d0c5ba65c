package document

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/xeipuuv/gojsonschema"

	"forge-studio/internal/typed"
)

// Schema is a JSON Schema of ours. It is compiled when it is first used.
type Schema struct {
	load func() (*gojsonschema.Schema, *shape)
}

// shape is the part of a schema that says how to read a scalar, and which keys are known.
type shape struct {
	Ref         string            `json:"$ref"`
	Type        string            `json:"type"`
	Description string            `json:"description"`
	Enum        []string          `json:"enum"`
	Properties  map[string]*shape `json:"properties"`
	Others      *shape            `json:"additionalProperties"`
	Items       *shape            `json:"items"`
	Definitions map[string]*shape `json:"definitions"`
}

// NewSchema wraps embedded schema text; faults in that text are our own, and panic.
func NewSchema(text []byte) *Schema {
	return &Schema{load: sync.OnceValues(func() (*gojsonschema.Schema, *shape) {
		compiled, err := gojsonschema.NewSchema(gojsonschema.NewBytesLoader(text))
		if err != nil {
			panic(err)
		}
		var root shape
		if err := json.Unmarshal(text, &root); err != nil {
			panic(err)
		}
		return compiled, &root
	})}
}

// Conform returns the document as plain JSON values, reading each scalar as the type that the schema
// asks for, and records where the schema is broken. Faulty and null values are left out, and so are
// unknown keys, with a warning.
func (d *Document) Conform(schema *Schema) map[string]any {
	if d.Root == nil {
		return nil
	}
	compiled, root := schema.load()
	reader := conformer{doc: d, definitions: root.Definitions, shapes: map[*Node]*shape{}, faulty: map[*Node]bool{}}
	value, _ := reader.read(d.Root, root).(map[string]any)
	if value == nil {
		return nil
	}
	result, err := compiled.Validate(gojsonschema.NewRawLoader(value))
	if err != nil {
		panic(err)
	}
	for _, fault := range result.Errors() {
		path := strings.Split(fault.Context().String("\x00"), "\x00")[1:]
		reader.report(path, fault)
		if fault.Type() != "required" {
			remove(value, path)
		}
	}
	return value
}

// Fill copies values from Conform into a struct with JSON tags.
func Fill(target, value any) {
	data, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(data, target)
	}
	if err != nil {
		panic(fmt.Errorf("a schema and its struct disagree: %w", err))
	}
}

func remove(value map[string]any, path []string) {
	if len(path) == 0 {
		return
	}
	if inner, ok := value[path[0]].(map[string]any); ok && len(path) > 1 {
		remove(inner, path[1:])
	} else {
		delete(value, path[0])
	}
}

type conformer struct {
	doc         *Document
	definitions map[string]*shape
	shapes      map[*Node]*shape
	faulty      map[*Node]bool // their faults are already reported
}

func (c *conformer) report(path []string, fault gojsonschema.ResultError) {
	at := c.doc.Root.Get(path...)
	message, about, culprit := fault.Description(), c.shapes[at], at
	if name, ok := fault.Details()["property"].(string); ok && fault.Type() == "required" {
		message, about, culprit = fmt.Sprintf("%q is missing", name), about.Properties[name], at.Get(name)
	} else if at != nil {
		message = at.Path + ": " + strings.ToLower(message[:1]) + message[1:]
	}
	if c.faulty[culprit] {
		return
	}
	hint := ""
	if about != nil {
		hint = about.Description
	}
	c.doc.Fail(at, hint, "%s", message)
}

func (c *conformer) read(node *Node, want *shape) any {
	if want == nil {
		want = &shape{}
	}
	if want.Ref != "" {
		want = c.definitions[strings.TrimPrefix(want.Ref, "#/definitions/")]
	}
	c.shapes[node] = want
	if node.Kind == Scalar && want.Type == "array" && want.Items != nil && want.Items.Type == "string" {
		return []any{c.readScalar(node, want.Items)} // one value where a list of them belongs
	}
	switch {
	case node.Kind == Map && (want.Type == "object" || want.Type == ""):
		return c.readMap(node, want)
	case node.Kind == List && (want.Type == "array" || want.Type == ""):
		items := make([]any, len(node.Children))
		for i, child := range node.Children {
			items[i] = c.read(child, want.Items)
		}
		return items
	case node.Kind == Scalar && want.Type != "object" && want.Type != "array":
		return c.readScalar(node, want)
	case node.Kind == Null && want.Type == "":
		return nil
	}
	names := map[string]string{"object": "a map of keys and values", "array": "a list"}
	expected, known := names[want.Type]
	if !known {
		expected = "a single value"
	}
	return c.fail(node, want.Description, fmt.Errorf("this must be %s", expected))
}

func (c *conformer) readMap(node *Node, want *shape) map[string]any {
	values := map[string]any{}
	for _, child := range node.Children {
		inner, known := want.Properties[child.Key]
		if !known {
			inner = want.Others
		}
		unknown := inner == nil && want.Properties != nil
		if unknown && len(c.doc.Problems) < maxProblems {
			nearest := typed.Nearest(child.Key, slices.Sorted(maps.Keys(want.Properties)))
			c.doc.Warn(child, fmt.Sprintf("did you mean %q?", nearest), "unknown key %q is ignored", child.Key)
		}
		if child.Kind == Null || unknown {
			continue
		}
		if value := c.read(child, inner); value != nil {
			values[child.Key] = value
		}
	}
	return values
}

func (c *conformer) readScalar(node *Node, want *shape) any {
	var value any = node.Text
	var err error
	switch want.Type {
	case "integer":
		var whole int64
		whole, err = typed.Integer(node.Text)
		value = json.Number(fmt.Sprint(whole))
	case "number":
		var number float64
		number, err = typed.Number(node.Text)
		value = json.Number(fmt.Sprint(number))
	case "boolean":
		value, err = typed.Bool(node.Text)
	case "":
		value = node.Value()
	}
	if err != nil {
		return c.fail(node, want.Description, err)
	}
	if want.Enum == nil {
		return value
	}
	if index, ok := typed.Choice(node.Text, want.Enum); ok {
		return want.Enum[index]
	}
	return c.fail(node, fmt.Sprintf("did you mean %q?", typed.Nearest(node.Text, want.Enum)),
		fmt.Errorf("%q is not one of %s", node.Text, strings.Join(want.Enum, ", ")))
}

func (c *conformer) fail(node *Node, hint string, err error) any {
	c.faulty[node] = true
	if node.Path == "" {
		c.doc.Fail(node, hint, "%v", err)
	} else {
		c.doc.Fail(node, hint, "%s: %v", node.Path, err)
	}
	return nil
}

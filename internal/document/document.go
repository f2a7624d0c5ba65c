// Package document reads YAML and JSON against a JSON Schema, and says where a file is at fault.
package document

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"forge-studio/internal/textfile"
)

// Document is a parsed file and the problems found in it so far.
type Document struct {
	File string
	// Root is nil where the text could not be parsed.
	Root     *Node
	Problems Problems
}

// Kind is the shape of a node.
type Kind int

// The kinds of node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value at a place in the file, with aliases and merge keys expanded.
type Node struct {
	Kind Kind
	// Text is a scalar as it was written, without quotes.
	Text   string
	Quoted bool
	// Key is the node's name in its map. Line and Column are those of the key, if it has one.
	Key          string
	Path         string
	Line, Column int
	Children     []*Node
}

// Get follows keys and list indices downwards, and returns nil where they lead nowhere.
func (n *Node) Get(path ...string) *Node {
	if n == nil || len(path) == 0 {
		return n
	}
	if index, err := strconv.Atoi(path[0]); n.Kind == List && err == nil && index >= 0 && index < len(n.Children) {
		return n.Children[index].Get(path[1:]...)
	}
	for _, child := range n.Children {
		if child.Key == path[0] && child.Kind != Null {
			return child.Get(path[1:]...)
		}
	}
	return nil
}

// Items returns the children of a node that may be nil.
func (n *Node) Items() []*Node {
	if n == nil {
		return nil
	}
	return n.Children
}

// Value returns the node as JSON would read it.
func (n *Node) Value() any {
	switch n.Kind {
	case Null:
		return nil
	case Map:
		values := map[string]any{}
		for _, child := range n.Children {
			values[child.Key] = child.Value()
		}
		return values
	case List:
		items := make([]any, len(n.Children))
		for i, child := range n.Children {
			items[i] = child.Value()
		}
		return items
	}
	var value any
	if n.Quoted || json.Unmarshal([]byte(n.Text), &value) != nil {
		return n.Text
	}
	if _, isNumber := value.(float64); isNumber {
		return json.Number(n.Text)
	}
	return value
}

// Parse reads text, which file names in messages.
func Parse(file string, text textfile.Text) *Document {
	doc := &Document{File: file}
	if text.GuessedLine > 0 {
		doc.Warn(&Node{Line: text.GuessedLine}, "if letters look wrong, save the file as UTF-8",
			"this line is not UTF-8, so the file was read as Windows-1252")
	}
	doc.parse(text.Content)
	return doc
}

// Fail records an error at a node, which may be nil.
func (d *Document) Fail(at *Node, hint, format string, args ...any) {
	d.add(Error, at, hint, fmt.Sprintf(format, args...))
}

// Warn records a warning at a node, which may be nil.
func (d *Document) Warn(at *Node, hint, format string, args ...any) {
	d.add(Warning, at, hint, fmt.Sprintf(format, args...))
}

// maxProblems of each severity are kept: more would help nobody.
const maxProblems = 100

func (d *Document) add(severity Severity, at *Node, hint, message string) {
	problem := Problem{Severity: severity, File: d.File, Message: message, Hint: hint}
	if at != nil {
		problem.Line, problem.Column, problem.Path = at.Line, at.Column, at.Path
	}
	alike := 0
	for _, p := range d.Problems {
		if p.Severity == severity {
			alike++
		}
	}
	if alike < maxProblems {
		d.Problems = append(d.Problems, problem)
		slices.SortStableFunc(d.Problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	}
}

// Failed reports whether any problem is an error.
func (d *Document) Failed() bool { return len(d.Problems.Errors()) > 0 }

// RefuseNewer records an error, and reports true, if the version under key is above the newest known.
func (d *Document) RefuseNewer(key string, newest int) bool {
	node := d.Root.Get(key)
	if node == nil {
		return false
	}
	if version, err := strconv.ParseFloat(node.Text, 64); err != nil || version <= float64(newest) {
		return false
	}
	d.Fail(node, "update FORGE Studio", "%s %s is newer than this release, which reads %d", key, node.Text, newest)
	return true
}

package document

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// Limits on the tree, counted after aliases are expanded.
const (
	MaxDepth = 64
	MaxNodes = 100_000
	maxText  = 16 << 20
)

func (d *Document) parse(text string) {
	root, err := parseYAML(text)
	if line, mixed := tabIndentation(text); err != nil && line > 0 {
		if !mixed {
			root, err = parseYAML(expandTabs(text))
		}
		if err != nil {
			d.Fail(&Node{Line: line}, "indent with spaces only", "this line is indented with a tab, whose width is not known")
			return
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		d.Fail(&Node{Line: 1}, "", "the file is empty")
	case err != nil:
		d.failSyntax(err)
		d.pointAtNoBreakSpace(text)
	default:
		builder := treeBuilder{doc: d}
		if tree := builder.build(root, root, "", 0); !builder.overLimit {
			d.Root = tree
		}
	}
}

func parseYAML(text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first, second yaml.Node
	if err := decoder.Decode(&first); err != nil {
		return nil, err
	}
	err := decoder.Decode(&second)
	if err == nil && second.Content[0].Tag != "!!null" {
		return nil, errors.New("line " + strconv.Itoa(second.Line) + ": a second document starts here, and only one is read")
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return first.Content[0], nil
}

// tabIndentation returns the first line indented with a tab, and whether others start with spaces.
func tabIndentation(text string) (first int, mixed bool) {
	for number, line := range strings.Split(text, "\n") {
		content := strings.TrimLeft(line, " \t")
		if content == "" || content[0] == '#' {
			continue
		}
		if first == 0 && strings.Contains(line[:len(line)-len(content)], "\t") {
			first = number + 1
		}
		mixed = mixed || line[0] == ' '
	}
	return first, mixed
}

func expandTabs(text string) string {
	return regexp.MustCompile(`(?m)^\t+`).ReplaceAllStringFunc(text, func(tabs string) string {
		return strings.Repeat("  ", len(tabs))
	})
}

func (d *Document) failSyntax(err error) {
	message, at := strings.TrimPrefix(err.Error(), "yaml: "), &Node{Line: 1, Column: 1}
	if match := regexp.MustCompile(`^line (\d+): (.*)`).FindStringSubmatch(message); match != nil {
		at.Line, _ = strconv.Atoi(match[1])
		message = match[2]
	}
	hint := "check the indentation, brackets and quotes here and on the next lines"
	switch {
	case strings.Contains(message, "escape"), strings.Contains(message, "hexdecimal"):
		hint = "inside double quotes, write each backslash twice"
	case strings.Contains(message, "mapping values"), strings.Contains(message, "cannot start any token"),
		strings.Contains(message, "alphabetic or numeric"):
		hint = "put text in quotes if it holds a colon or starts with a sign such as * or %, and check the indentation"
	}
	d.Fail(at, hint, "%s", message)
}

// pointAtNoBreakSpace names a likely cause of a syntax error that no editor shows.
func (d *Document) pointAtNoBreakSpace(text string) {
	if at := regexp.MustCompile(`(?m)(^ *|[:-])\x{a0}`).FindStringIndex(text); at != nil {
		d.Fail(&Node{Line: 1 + strings.Count(text[:at[0]], "\n")}, "type an ordinary space there", "this line has a no-break space, as text copied from a web page does")
	}
}

type treeBuilder struct {
	doc         *Document
	nodes, text int
	overLimit   bool
}

func (b *treeBuilder) build(source, place *yaml.Node, path string, depth int) *Node {
	node := &Node{Path: path, Line: place.Line, Column: place.Column}
	if source.Kind == yaml.AliasNode {
		source = source.Alias
	}
	if b.refuse(node, depth, len(source.Value)+len(path)) {
		return node
	}
	switch source.Kind {
	case yaml.SequenceNode:
		node.Kind = List
		for i, item := range source.Content {
			node.Children = append(node.Children, b.build(item, item, join(path, strconv.Itoa(i)), depth+1))
		}
	case yaml.MappingNode:
		node.Kind = Map
		b.fillMap(node, source, depth)
	default:
		if source.ShortTag() != "!!null" {
			node.Kind, node.Text, node.Quoted = Scalar, source.Value, source.Style != 0
		}
	}
	return node
}

func (b *treeBuilder) refuse(at *Node, depth, text int) bool {
	b.nodes, b.text = b.nodes+1, b.text+text
	switch {
	case b.overLimit:
	case depth > MaxDepth:
		b.doc.Fail(at, "look for an alias that contains itself", "values are nested deeper than the limit of %d levels", MaxDepth)
	case b.nodes > MaxNodes || b.text > maxText:
		b.doc.Fail(at, "use fewer values or aliases", "with its aliases expanded, the file is over the limit of %d values or %d MiB", MaxNodes, maxText>>20)
	default:
		return false
	}
	b.overLimit = true
	return true
}

func (b *treeBuilder) fillMap(node *Node, source *yaml.Node, depth int) {
	lines := map[string]int{}
	var merged []*yaml.Node
	for i := 0; i+1 < len(source.Content) && !b.overLimit; i += 2 {
		key, value := source.Content[i], source.Content[i+1]
		switch {
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		default:
			child := b.build(value, key, join(node.Path, key.Value), depth+1)
			child.Key = key.Value
			if line, twice := lines[key.Value]; twice {
				b.doc.Fail(child, "remove one of them", "%q is also given on line %d", key.Value, line)
				continue
			}
			lines[key.Value] = key.Line
			node.Children = append(node.Children, child)
		}
	}
	for _, other := range merged {
		for _, child := range b.build(other, other, node.Path, depth+1).Children {
			if _, own := lines[child.Key]; !own {
				lines[child.Key] = child.Line
				node.Children = append(node.Children, child)
			}
		}
	}
}

func join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

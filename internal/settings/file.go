package settings

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
	"forge-studio/internal/typed"
)

//go:embed schema.json
var schemaText []byte

var schema = document.NewSchema(schemaText)

// migrations[n] turns a file of version n into one of version n+1.
var migrations = [formatVersion]func(root *document.Node){nestDottedKeys}

// nestDottedKeys serves files without a version, written by hand with keys such as "python.path".
func nestDottedKeys(root *document.Node) {
	written := root.Children
	root.Children = nil
	for _, node := range written {
		name, rest, dotted := strings.Cut(node.Key, ".")
		group := root.Get(name)
		switch {
		case !dotted && group != nil:
			group.Children = append(group.Children, node.Children...)
		case !dotted:
			root.Children = append(root.Children, node)
		default:
			if group == nil {
				group = &document.Node{Kind: document.Map, Key: name, Path: name, Line: node.Line}
				root.Children = append(root.Children, group)
			}
			node.Key = rest
			group.Children = append(group.Children, node)
		}
	}
}

// content is what a settings file says.
type content struct {
	settings Settings
	// tree holds all that was written, so that keys of a newer release survive a change.
	tree     map[string]any
	problems document.Problems
}

// errDamaged marks a file of which nothing can be read.
var errDamaged = errors.New("the settings file is damaged")

func readFile(path string) (content, error) {
	empty := content{settings: Defaults(), tree: map[string]any{}}
	text, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return empty, nil
	}
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return empty, err
	}
	if err != nil {
		return empty, fmt.Errorf("%w (%w)", errDamaged, err)
	}
	text.Content = regexp.MustCompile(`(?m)^[ \t]*//.*`).ReplaceAllString(text.Content, "") // comments, as editors allow them
	doc := document.Parse(path, text)
	if doc.Root == nil || doc.Root.Kind != document.Map {
		if doc.Root != nil {
			doc.Fail(doc.Root, "", "it is not a JSON object")
		}
		fault := doc.Problems.Errors()[0]
		return empty, fmt.Errorf("%w (line %d: %s)", errDamaged, fault.Line, fault.Message)
	}
	var version int64
	if node := doc.Root.Get("version"); node != nil {
		version, _ = typed.Integer(node.Text)
	}
	for ; version >= 0 && version < formatVersion; version++ {
		migrations[version](doc.Root)
	}
	read := content{settings: Defaults(), tree: doc.Root.Value().(map[string]any)}
	document.Fill(&read.settings, doc.Conform(schema))
	read.settings.Version, read.problems = max(int(version), formatVersion), doc.Problems
	return read, nil
}

// parseValue reads a value, which may be text, as the type of its key.
func parseValue(key string, value any) (any, error) {
	tree := map[string]any{}
	put(tree, key, value)
	text, err := json.Marshal(tree)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", key, err)
	}
	doc := document.Parse(key, textfile.Text{Content: string(text)})
	changed := Defaults()
	document.Fill(&changed, doc.Conform(schema))
	if len(doc.Problems) > 0 {
		return nil, errors.New(strings.TrimSuffix(doc.Problems[0].Message+"; "+doc.Problems[0].Hint, "; "))
	}
	return changed.Get(key)
}

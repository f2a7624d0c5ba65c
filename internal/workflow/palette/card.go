// Package palette reads the cards from which the editor builds workflows.
package palette

import (
	_ "embed"
	"strings"

	"gopkg.in/yaml.v3"

	"forge-studio/internal/document"
	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

// Version is the newest palette_version that this release reads.
const Version = 1

//go:embed schema.json
var schemaText []byte

var schema = document.NewSchema(schemaText)

// Card is a stage or a step that is ready to be put into a workflow.
type Card struct {
	ID          string   `json:"id"`
	DisplayName string   `json:"display_name"`
	Category    string   `json:"category"`
	Description string   `json:"description"`
	Tags        []string `json:"tags"`
	// Kind is stage or step.
	Kind               string   `json:"kind"`
	CompatibleBackends []string `json:"compatible_backends"`
	// YAML is the text of the stage or the step alone.
	YAML string `json:"yaml"`
	// Source is bundled or user, and Path is a user card's file.
	Source string `json:"source"`
	Path   string `json:"path"`
}

// IsCard tells a card's document from a workflow's.
func IsCard(doc *document.Document) bool { return doc.Root.Get("palette_version") != nil }

// Parse reads a card, which is nil where the problems hold an error.
func Parse(file string, text textfile.Text) (*Card, document.Problems) {
	doc := document.Parse(file, text)
	if doc.RefuseNewer("palette_version", Version) {
		return nil, doc.Problems
	}
	values := doc.Conform(schema)
	if doc.Failed() {
		return nil, doc.Problems
	}
	card := &Card{Tags: []string{}, CompatibleBackends: []string{}}
	document.Fill(card, values)
	stage, step := doc.Root.Get("stage"), doc.Root.Get("step")
	switch {
	case (stage == nil) == (step == nil):
		doc.Fail(doc.Root, "give one of them", "a card holds either a stage or a step")
	case stage != nil:
		card.Kind, card.YAML = "stage", fragment(doc, stage)
		checkStage(doc, stage)
	default:
		card.Kind, card.YAML = "step", fragment(doc, step)
		checkStage(doc, stageAround(card, step))
	}
	if !workflow.IsFileName(card.ID) {
		doc.Fail(doc.Root.Get("id"), "use letters, digits and dashes", "the id %q cannot be a file's name", card.ID)
	}
	if doc.Failed() {
		return nil, doc.Problems
	}
	return card, doc.Problems
}

// stageAround wraps a step in a stage. It also takes compatible_backends from inside the step,
// where some cards have it.
func stageAround(card *Card, step *document.Node) *document.Node {
	for _, backend := range step.Get("compatible_backends").Items() {
		card.CompatibleBackends = append(card.CompatibleBackends, strings.ToLower(backend.Text))
	}
	backend := "python"
	if len(card.CompatibleBackends) > 0 {
		backend = card.CompatibleBackends[0]
	}
	return &document.Node{Kind: document.Map, Path: "stage", Children: []*document.Node{
		scalar("name", "card"), scalar("type", "custom"), scalar("backend", backend), list("steps", step)}}
}

// checkStage holds a stage to the rules of workflows, by checking a workflow of that stage alone.
func checkStage(doc *document.Document, stage *document.Node) {
	whole := &document.Document{File: doc.File, Root: &document.Node{Kind: document.Map, Children: []*document.Node{
		scalar("schema_version", "1"), scalar("id", "card"), scalar("name", "card"), scalar("version", "1"), list("stages", stage)}}}
	workflow.FromDocument(whole)
	doc.Problems = append(doc.Problems, whole.Problems...)
}

func scalar(key, text string) *document.Node {
	return &document.Node{Kind: document.Scalar, Key: key, Path: key, Text: text}
}

func list(key string, item *document.Node) *document.Node {
	return &document.Node{Kind: document.List, Key: key, Path: key, Children: []*document.Node{item}}
}

func fragment(doc *document.Document, node *document.Node) string {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(toYAML(node)); err != nil {
		doc.Fail(node, "", "%v", err)
	}
	return text.String()
}

func toYAML(node *document.Node) *yaml.Node {
	kinds := map[document.Kind]yaml.Kind{document.List: yaml.SequenceNode, document.Map: yaml.MappingNode}
	kind, nested := kinds[node.Kind]
	if !nested {
		out := &yaml.Node{Kind: yaml.ScalarNode, Value: node.Text}
		if node.Quoted {
			out.Style = yaml.DoubleQuotedStyle
		}
		return out
	}
	out := &yaml.Node{Kind: kind}
	for _, child := range node.Children {
		if child.Key == "compatible_backends" {
			continue
		}
		if node.Kind == document.Map {
			out.Content = append(out.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: child.Key})
		}
		out.Content = append(out.Content, toYAML(child))
	}
	return out
}

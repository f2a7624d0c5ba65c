package workflow

import (
	"cmp"

	"forge-studio/internal/document"
	"forge-studio/internal/typed"
)

// paramFile is a parameter as it is written. Its file_picker may be a flag, or a map of options.
type paramFile struct {
	Param
	FilePicker any `json:"file_picker"`
}

func readParam(doc *document.Document, file paramFile, node *document.Node) Param {
	param := file.Param
	param.Name, param.Default, param.Values = node.Key, nil, nil
	if picker := node.Get("file_picker"); picker != nil {
		on, err := typed.Bool(picker.Text)
		param.FilePicker = on || err != nil
	}
	for _, value := range node.Get("values").Items() {
		param.Values = append(param.Values, enumValue(value))
	}
	switch {
	case param.Type == Enum && len(param.Values) == 0:
		doc.Fail(node, "add values: [first, second]", "the enum %q has no values", param.Name)
		return param
	case param.Min != nil && param.Max != nil && *param.Min > *param.Max:
		doc.Fail(node.Get("min"), "swap them", "min is above max")
		return param
	}
	written := node.Get("default")
	if written == nil {
		return param
	}
	var value any = written.Text
	if written.Kind != document.Scalar {
		items := []any{}
		for _, item := range written.Children {
			items = append(items, item.Text)
		}
		value = items
	}
	parsed, err := param.Parse(value)
	if err != nil {
		doc.Fail(written, "give a default of the type "+string(param.Type)+", within the parameter's limits", "%s: %v", cmp.Or(param.Name, "default"), err)
	}
	param.Default = parsed
	return param
}

// enumValue keeps the type that YAML gives a plain value, so that a module gets 2 and not "2".
func enumValue(node *document.Node) any {
	if node.Quoted {
		return node.Text
	}
	if whole, err := typed.Integer(node.Text); err == nil {
		return whole
	}
	if number, err := typed.Number(node.Text); err == nil {
		return number
	}
	if node.Text == "true" || node.Text == "false" {
		return node.Text == "true"
	}
	return node.Text
}

package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"forge-studio/internal/document"
	"forge-studio/internal/typed"
)

// Values returns every setting by its dotted key.
func (s Settings) Values() map[string]any {
	var tree map[string]any
	document.Fill(&tree, s)
	delete(tree, "version")
	values := map[string]any{}
	for name, value := range tree {
		group, nested := value.(map[string]any)
		if !nested {
			values[name] = value
		}
		for inner, value := range group {
			values[name+"."+inner] = value
		}
	}
	return values
}

// Keys lists the dotted keys in order.
func Keys() []string { return slices.Sorted(maps.Keys(Defaults().Values())) }

// Get returns one setting.
func (s Settings) Get(key string) (any, error) {
	value, known := s.Values()[key]
	if !known {
		return nil, fmt.Errorf("there is no setting %q; did you mean %s?", key, typed.Nearest(key, Keys()))
	}
	return value, nil
}

// put sets a dotted key in a tree; a nil value removes it.
func put(tree map[string]any, key string, value any) {
	name, rest, nested := strings.Cut(key, ".")
	switch {
	case nested:
		group, ok := tree[name].(map[string]any)
		if !ok {
			group = map[string]any{}
			tree[name] = group
		}
		put(group, rest, value)
	case value == nil:
		delete(tree, name)
	default:
		tree[name] = value
	}
}

package cache

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Parts are all that a stage's result depends on, by names that a user understands.
type Parts map[string]string

// EarlierStages is the part that stands for all that came before a stage.
const EarlierStages = "earlier stages"

// FilePart marks a part's value as a file's content, which messages do not spell out.
func FilePart(digest Digest) string { return "sha256:" + digest }

// Key is the SHA-256 over the parts.
func (p Parts) Key() Digest {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(p)) {
		text = fmt.Appendf(text, "%q %q\n", name, p[name])
	}
	return DigestOf(text)
}

// Explain says how the parts differ from earlier ones, as in "parameter lambda: 0.01 -> 0.02".
func (p Parts) Explain(before Parts) string {
	all := maps.Clone(p)
	maps.Copy(all, before)
	earlier := p[EarlierStages] != before[EarlierStages]
	var changes []string
	for _, name := range slices.Sorted(maps.Keys(all)) {
		old, had := before[name]
		now, has := p[name]
		switch {
		case had == has && old == now, name == EarlierStages, earlier && strings.HasPrefix(name, "input "):
		case !had:
			changes = append(changes, name+" is new")
		case !has:
			changes = append(changes, name+" is no longer used")
		case strings.HasPrefix(now, "sha256:") || len(old)+len(now) > 160:
			changes = append(changes, name+" changed")
		default:
			changes = append(changes, fmt.Sprintf("%s: %s -> %s", name, old, now))
		}
	}
	if earlier {
		changes = append(changes, "an earlier stage changed")
	}
	if len(changes) > 4 {
		changes = append(changes[:3], fmt.Sprintf("and %d more changes", len(changes)-3))
	}
	return strings.Join(changes, "; ")
}

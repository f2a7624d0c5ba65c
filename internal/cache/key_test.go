package cache

import (
	"maps"
	"testing"

	"pgregory.net/rapid"
)

// Names and values come from few letters, among them those that the key is put together with.
func TestKeysAreEqualExactlyWherePartsAre(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("a \"\n\\")), 0, 3, -1)
	rapid.Check(t, func(rt *rapid.T) {
		a := Parts(rapid.MapOfN(text, text, 0, 3).Draw(rt, "a"))
		b := maps.Clone(a)
		maps.Copy(b, rapid.MapOfN(text, text, 0, 2).Draw(rt, "changes"))
		delete(b, text.Draw(rt, "removed"))
		if same := maps.Equal(a, b); same != (a.Key() == b.Key()) || same != (a.Explain(b) == "") {
			rt.Fatalf("%q and %q: keys %s and %s, explained as %q", a, b, a.Key(), b.Key(), a.Explain(b))
		}
	})
}

func TestNamesAndValuesCannotRunTogether(t *testing.T) {
	seen := map[Digest]bool{}
	for _, parts := range []Parts{{"a": "b c"}, {"a b": "c"}, {"a": "b", "c": ""}, {"a": "b\"\n\"c\" \""}} {
		if seen[parts.Key()] {
			t.Errorf("%q shares its key", parts)
		}
		seen[parts.Key()] = true
	}
}

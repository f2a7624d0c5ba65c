package typed

import (
	"strings"
	"testing"
	"time"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{"0.5": 0.5, " 0,5 ": 0.5, "0,001": 0.001, "1e-3": 0.001, "1,5E3": 1500, "+2": 2, "−2": -2,
		"1 000": 1000, "1\u00a0000,5": 1000.5, "1'000": 1000, "010": 10, ".5": 0.5} {
		if got, err := Number(text); err != nil || got != want {
			t.Errorf("Number(%q) = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1,000", "1.000,5", "1 2", "nan", "inf", "1e999", "one"} {
		if got, err := Number(text); err == nil {
			t.Errorf("Number(%q) = %v", text, got)
		}
	}
	if _, err := Integer("2.5"); err == nil {
		t.Error("2.5 passed for a whole number")
	}
}

func TestLists(t *testing.T) {
	for text, want := range map[string]string{"1, 2, 3": "1|2|3", "1,2": "1|2", "[1 2]": "1|2", "0,5; 1,5": "0,5| 1,5", "0.5,1.5, 2": "0.5|1.5|2", " ": "", "0,5 1,5": "refused"} {
		items, err := SplitNumbers(text, true)
		if got := strings.Join(items, "|"); err == nil && got != want || err != nil && want != "refused" {
			t.Errorf("SplitNumbers(%q) = %q, %v", text, items, err)
		}
	}
}

func TestDurations(t *testing.T) {
	for _, text := range []string{"90", "90s", "1m30s", "1,5 min", "1.5M"} {
		if got, err := Duration(text); err != nil || got != 90*time.Second {
			t.Errorf("Duration(%q) = %v, %v", text, got, err)
		}
	}
	if _, err := Duration("-1"); err == nil {
		t.Error("a negative time was taken")
	}
}

func TestChoiceIgnoresCaseOnlyWhereThatIsSafe(t *testing.T) {
	choices := []string{"mV", "MV", "NUFFT"}
	if i, ok := Choice("nufft ", choices); !ok || i != 2 {
		t.Errorf("got %d, %v", i, ok)
	}
	if _, ok := Choice("mv", choices); ok {
		t.Error("mv passed for one of mV and MV")
	}
}

package bids

import (
	"errors"
	"io/fs"
	"testing"

	"forge-studio/internal/volume"
)

func TestContrast(t *testing.T) {
	for _, c := range []struct {
		protocol         string
		repetition, echo float64
		want             string
	}{
		{"t2_tse_dark-fluid", 9, 0.08, "FLAIR"}, {"MPRAGE", 2.3, 0.002, "T1w"}, {"pd_tse", 0, 0, "PDw"}, {"T2star", 0, 0, "T2starw"},
		{"tse", 4, 0.1, "T2w"}, {"update", 0.02, 0.005, "T1w"}, {"se", 3, 0.012, "PDw"}, {"", 0, 0, "T1w"},
	} {
		if got := Contrast(c.protocol, c.repetition, c.echo); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestSubjectLabel(t *testing.T) {
	for text, want := range map[string]string{"sub-07": "07", " P3 ": "P3", "../x": "", "a_b": "", "sub-": ""} {
		if got, err := SubjectLabel(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q, error %v", text, got, err)
		}
	}
}

func TestAddNeverReplaces(t *testing.T) {
	d, v := &Dataset{Root: t.TempDir()}, volume.New([4]int{1, 1, 1, 1}, volume.Affine{{1}, {1: 1}, {2: 1}})
	name := Name{Subject: "01", Acquisition: "gre", Run: 9, Suffix: "T1w"}
	if err := d.Add(name, v, nil); err != nil {
		t.Fatal(err)
	}
	if err := d.Add(name, v, nil); !errors.Is(err, fs.ErrExist) {
		t.Errorf("adding it again gives %v", err)
	}
	if same, other := d.NextRun(name), d.NextRun(Name{Subject: "01"}); same != 10 || other != 1 || d.NewSubject() != "02" {
		t.Errorf("the next runs are %d and %d, and the next subject is %s", same, other, d.NewSubject())
	}
}

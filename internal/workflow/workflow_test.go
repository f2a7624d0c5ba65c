package workflow

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"gopkg.in/yaml.v3"
	"pgregory.net/rapid"

	"forge-studio/internal/document"
	"forge-studio/internal/testtool"
	"forge-studio/internal/textfile"
	"forge-studio/workflows"
)

func parse(t testing.TB, data string) (*Workflow, document.Problems) {
	text, err := textfile.Decode([]byte(data))
	testtool.Must(t, err)
	w, doc := Parse("flow.yaml", text)
	return w, doc.Problems
}

func TestEveryKeyIsRead(t *testing.T) {
	w, problems := parse(t, testtool.Read(t, "testdata/everything.yaml"))
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	values, err := w.Resolve(nil)
	want := Values{"sense.iterations": int64(20), "sense.beta": 0.001, "sense.verbose": true, "sense.fourier_transform": "NUFFT", "sense.dims2penalize": int64(2),
		"sense.label": "1.10", "sense.size": []int64{64, 64}, "sense.fov": []float64{0.24, 1}, "brain_mask.auto_method": "hd-bet"}
	if err != nil || !reflect.DeepEqual(values, want) {
		t.Errorf("values = %#v, %v", values, err)
	}
	gate, last := w.Stages[1], w.Stages[2]
	if w.Stages[0].Steps[0].Params[0].Name != "iterations" || w.Stages[0].TimeoutSeconds != 1200 || gate.Steps[0].Module != "hd-bet-masking" ||
		!gate.AllowManualEdit || gate.AutoApprove || last.Backend != MATLAB || last.Enabled || !w.Inputs.Calibration.Required ||
		last.Output.For("/x/meas.1.dat").Files[0].FilenameTemplate != "meas.1_stiffness.nii" {
		t.Errorf("workflow = %+v", w)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean := testtool.Read(t, "testdata/everything.yaml")
	want, _ := parse(t, clean)
	encode := func(text string, err error) string {
		testtool.Must(t, err)
		return text
	}
	for name, variant := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		"bare UTF-16":     encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":    encode(charmap.Windows1252.NewEncoder().String(clean)),
		"two encodings":   clean + "# caf\xe9\n",
		"tabs":            regexp.MustCompile(`(?m)^(  )+`).ReplaceAllStringFunc(clean, func(s string) string { return strings.Repeat("\t", len(s)/2) }),
		"spelling": strings.NewReplacer("0.001", "1e-3", "default: true", "default: Yes", "enabled: false", "enabled: OFF", "default: 20", `default: "20"`,
			"version: 1", "version: '1'", "backend: forge", "backend: FORGE", "default: NUFFT", "default: nufft", "max: 0.5", `max: "0,5"`).Replace(clean),
	} {
		if got, problems := parse(t, variant); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v", name, problems)
		}
	}
}

func TestProblemsHaveAPlaceAndAHint(t *testing.T) {
	clean := testtool.Read(t, "testdata/everything.yaml")
	for _, c := range []struct{ old, new, severity, message, hint string }{
		{"backend: forge", "backend: forje", "error", `"forje" is not one of`, `did you mean "forge"?`},
		{"passthrough_inputs:", "passthru_inputs:", "warning", "unknown key", `"passthrough_inputs"`},
		{"schema_version: 1", "schema_version: 2", "error", "newer than this release", "update"},
		{"default: 20", "default: 2000", "error", "above the maximum of 500", "limits"},
		{"default: 20", "default: 2.5", "error", "not a whole number", "int"},
		{"id: invert", "id: sense", "error", "also used on line", "its own"},
		{"id: invert", "id: ../x", "error", "cannot be part of a file's name", "letters"},
		{"    type: postprocessing", "\ttype: postprocessing", "error", "tab", "spaces"},
		{"backend: forge", "backend:\u00a0forge", "error", "no-break space", "ordinary"},
		{"subdirectory: maps", "subdirectory: ../maps", "error", "inside the job's folder", "results"},
		{"author: Département", "name: Twice", "error", "also given on line", "remove"},
		{"window: [0, 8]", "window: [0]", "error", "at least 2", "[low, high]"},
		{"- name: Stiffness", "- nom: Stiffness", "error", `"name" is missing`, "monitor"},
	} {
		line := 1 + strings.Count(clean[:strings.Index(clean, c.old)], "\n")
		w, problems := parse(t, strings.Replace(clean, c.old, c.new, 1))
		pattern := fmt.Sprintf(`flow.yaml:%d:\d+: %s: .*%s.*\n  hint: .*%s`, line, c.severity, regexp.QuoteMeta(c.message), regexp.QuoteMeta(c.hint))
		if !regexp.MustCompile(pattern).MatchString(fmt.Sprint(problems)) || (w == nil) != (c.severity == "error") {
			t.Errorf("%s gave %v, want line %d", c.new, problems, line)
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	head := "schema_version: 1\nid: a\nname: a\nversion: 1\nstages:\n"
	for text, want := range map[string]string{
		bomb:             "aliases expanded",
		"a: &a [*a]":     "deeper than",
		"a: &a\n <<: *a": "deeper than",
		"a: " + strings.Repeat("[", 100) + strings.Repeat("]", 100): "deeper than",
		head + strings.Repeat("- {name: s, type: custom}\n", 1001):  "at most 1000",
		"": "empty", "just text": "must be a map", head + "- {name: s, type: custom}\n---\nid: b": "second document",
	} {
		if w, problems := parse(t, text); w != nil || !strings.Contains(fmt.Sprint(problems), want) {
			t.Errorf("%.40q gave %.300v", text, problems)
		}
	}
	if _, err := textfile.Decode(make([]byte, textfile.MaxBytes+1)); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a file over the limit gave %v", err)
	}
}

func TestResolveNamesEveryFault(t *testing.T) {
	w, _ := parse(t, testtool.Read(t, "testdata/everything.yaml"))
	values, err := w.Resolve(map[string]any{"sense.beta": " 0,25", "sense.size": "32 48", "sense.fov": []any{1.0, 2.5}, "sense.dims2penalize": 3.0})
	if err != nil || fmt.Sprint(values["sense.beta"], values["sense.size"], values["sense.fov"]) != "0.25 [32 48] [1 2.5]" || values["sense.dims2penalize"] != int64(3) {
		t.Errorf("values = %v, %v", values, err)
	}
	_, err = w.Resolve(map[string]any{"beta": 1, "sense.iterations": "1,000", "sense.fourier_transform": "FFT"})
	for _, want := range []string{"did you mean sense.beta?", "could mean 1.000 or 1000", "not one of NUFFT, DFT"} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v lacks %q", err, want)
		}
	}
}

func TestBundledWorkflowsAreClean(t *testing.T) {
	names, _ := fs.Glob(workflows.Files, "*.yaml")
	for _, name := range names {
		data, _ := workflows.Files.ReadFile(name)
		if w, problems := parse(t, string(data)); len(problems) > 0 || w.ID+".yaml" != name {
			t.Errorf("%s: %v", name, problems)
		}
	}
}

// A value comes back the same from YAML, from job.json, and from --set.
func TestValuesSurviveEveryRoundTrip(t *testing.T) {
	finite, whole := rapid.Float64Range(-1e300, 1e300), rapid.Int64Range(-1<<53, 1<<53)
	generators := map[ParamType]*rapid.Generator[any]{Int: whole.AsAny(), Float: finite.AsAny(), Bool: rapid.Bool().AsAny(),
		String: rapid.StringMatching(`[ -~é中]*`).AsAny(), IntArray: rapid.SliceOf(whole).AsAny(), FloatArray: rapid.SliceOf(finite).AsAny()}
	rapid.Check(t, func(rt *rapid.T) {
		kind := rapid.SampledFrom([]ParamType{Int, Float, Bool, String, IntArray, FloatArray}).Draw(rt, "type")
		value := generators[kind].Draw(rt, "value")
		type tree = map[string]any
		text, err := yaml.Marshal(tree{"schema_version": 1, "id": "a", "name": "a", "version": 1, "stages": []tree{{"name": "s", "type": "custom", "backend": "python",
			"steps": []tree{{"id": "s", "module": "m", "params": tree{"p": tree{"type": kind, "default": value}}}}}}})
		testtool.Must(t, err)
		w, problems := parse(t, string(text))
		if w == nil {
			rt.Fatal(problems)
		}
		var stored any
		data, _ := json.Marshal(value)
		testtool.Must(t, json.Unmarshal(data, &stored))
		for _, overrides := range []tree{nil, {"s.p": stored}, {"s.p": FormatValue(value)}} {
			if values, err := w.Resolve(overrides); err != nil || !reflect.DeepEqual(values["s.p"], value) {
				rt.Fatalf("%#v came back as %#v (%v)", value, values["s.p"], err)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(testtool.Read(f, "testdata/everything.yaml")))
	f.Add([]byte("{schema_version: 1, id: a, name: a, version: 1, stages: [&s {name: s, type: interactive, module: m, backend: julia}, {<<: *s}]}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := textfile.Decode(data)
		if err != nil {
			return
		}
		w, doc := Parse("fuzz.yaml", text)
		if (w == nil) != doc.Failed() {
			t.Fatalf("the workflow is %v, and its problems %v", w, doc.Problems)
		}
		if _, err := json.Marshal(w); err != nil {
			t.Fatal(err)
		}
	})
}

package yarra

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"forge-studio/internal/textfile"
	"forge-studio/internal/workflow"
)

func demo(t testing.TB) string {
	data, err := os.ReadFile("testdata/Demo.mode")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func imported(data string) (*workflow.Workflow, error) {
	decoded, err := textfile.Decode([]byte(data))
	if err != nil {
		return nil, err
	}
	text, problems := Import("/nowhere/modes/Demo.mode", decoded, "demo", Machine{Modules: "/my modules"})
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return read(text)
}

func mustImport(t *testing.T, data string) *workflow.Workflow {
	t.Helper()
	w, err := imported(data)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestArgumentsAreSplitAsYarraDoes(t *testing.T) {
	for args, want := range map[string][]string{
		`a  b ; comment`:                    {"a", "b"},
		`"-r %hq try, f('%rid/'); end %hq"`: {"-r", " try, f('%rid/'); end "},
		`"a \"b c\"" d#e`:                   {"a", "b c", "d#e"},
		"a \\\n b":                          {"a", "b"},
		`%hq%hq %bu/x %md/%mf`:              {"", "/my modules/x", "%mc"},
		`say%hq%hq%hq`:                      {`say"`},
	} {
		if got := mustImport(t, "[Reconstruction]\nBin=x\nArgs="+args).Stages[0].Steps[0].Args; !slices.Equal(got, want) {
			t.Errorf("%s gave %q", args, got)
		}
	}
}

func TestProgramsEndAtTheFirstGap(t *testing.T) {
	var got []string
	for _, stage := range mustImport(t, "[PostProcessing]\nBin=b\nBin2=c\nBin4=d\n[Reconstruction]\nBin=a\nBin2=e").Stages {
		got = append(got, stage.Steps[0].Module)
	}
	if !slices.Equal(got, []string{"a", "b", "c"}) {
		t.Errorf("the programs are %q", got)
	}
}

func TestTagAndParameter(t *testing.T) {
	w := mustImport(t, demo(t))
	if _, ok := w.MatchProtocol("t1_vibe_demo_fs"); !ok {
		t.Error("the tag does not match")
	}
	if p := w.Params()["reconstruction.param"]; p.Type != workflow.Int || p.Default != int64(21) || *p.Min != 5 || *p.Max != 89 || p.Description != "Spokes in a frame; more, and slower" {
		t.Errorf("the parameter is %+v", p)
	}
	w = mustImport(t, "[ClientConfig]\nTag=[a]*\nParamLabel=Weight\nParamIsFloat=True\nParamDefault=0,5\n[Reconstruction]\nBin=x")
	_, literal := w.MatchProtocol("x[a]*y")
	if _, glob := w.MatchProtocol("a"); glob || !literal || w.Params()["reconstruction.param"].Default != 0.5 {
		t.Errorf("the match is %v, and the parameters are %v", w.ProtocolMatch, w.Params())
	}
	if mustImport(t, "[ClientConfig]\nTag=a\nDisabled=TRUE\n[Reconstruction]\nBin=x").ProtocolMatch != nil {
		t.Error("a disabled mode claims scans")
	}
}

func TestModesAsPeopleSaveThem(t *testing.T) {
	clean := demo(t)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	latin, _ := charmap.Windows1252.NewEncoder().String(clean)
	summary := func(w *workflow.Workflow) []any {
		all := []any{w.Name, w.ProtocolMatch, w.Params()}
		for _, stage := range w.Stages {
			all = append(all, stage.Steps[0].Module, stage.Steps[0].Args)
		}
		return all
	}
	for name, saved := range map[string]string{
		"bom": "\ufeff" + clean, "utf-16": utf16, "code page": latin, "crlf": strings.ReplaceAll(clean, "\n", "\r\n"),
		"tabs":   "\n\t" + strings.NewReplacer("\n", " \n\t", "=", "\t= ").Replace(clean),
		"values": strings.NewReplacer("TRUE", "yes", "=21", `="2.1e1"`, "[Reconstruction]", "[reconstruction]", "Tag=", "TAG=").Replace(clean),
	} {
		if got, want := summary(mustImport(t, saved)), summary(mustImport(t, clean)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const recon = "[Reconstruction]\nBin=x\n"
	for mode, want := range map[string]string{
		"[ClientConfig]\nName=x":                             "names no reconstruction program",
		recon + `Args="a`:                                    ":3:1: error: Args: a double quote is not closed",
		recon + "Args=%hq a":                                 ":2:1: error: Bin with its arguments: a %hq is not closed",
		recon + "[Transfer":                                  ":3:1: error: the section's name is not closed",
		recon + "[ClientConfig]\nParamDefault=1,000":         `:4:1: error: ParamDefault: "1,000" could mean`,
		recon + "[ClientConfig]\nParamDefault=9\nParamMax=3": ":4:1: error: ParamDefault must lie between",
		recon + strings.Repeat(";\n", textfile.MaxBytes):     "over the limit",
	} {
		if _, err := imported(mode); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestDoubtfulLinesAreWarnedOf(t *testing.T) {
	for _, doubtful := range []string{"Args=a # comment", "Bin=y", "no value", "Args=\xe9"} {
		decoded, _ := textfile.Decode([]byte("[Reconstruction]\nBin=x\n" + doubtful))
		if text, problems := Import("a.mode", decoded, "a", Machine{}); text == "" || len(problems) != 1 || problems[0].Line != 3 {
			t.Errorf("%q gave %v", doubtful, problems)
		}
	}
}

func TestAnImportedModeExportsUnchanged(t *testing.T) {
	if got := Export(mustImport(t, demo(t)), "forge-studio", "demo"); got != demo(t) {
		t.Errorf("the export is\n%s", got)
	}
}

func TestAChangedWorkflowExportsItsChanges(t *testing.T) {
	w := mustImport(t, demo(t))
	w.Name, w.Stages[4].Enabled = "New; name", false
	again := mustImport(t, Export(w, "/my apps/forge-studio", "/a, b/demo.yaml"))
	step := again.Stages[0].Steps[0]
	want := []string{"run", "%rid/%rif", "--workflow", "/a, b/demo.yaml", "--output", "%rod", "--auto-approve", "--set", "reconstruction.accession=%vacc", "--set", "reconstruction.param=%vparam"}
	if again.Name != w.Name || len(again.Stages) != 1 || step.Module != "/my apps/forge-studio" || !slices.Equal(step.Args, want) || !strings.Contains(again.Yarra.Text, "[Demo]\nGreeting=hello") {
		t.Errorf("the export is\n%s", again.Yarra.Text)
	}
}

// FuzzMode holds that whatever is imported also exports with every value that it had.
func FuzzMode(f *testing.F) {
	f.Add(demo(f))
	f.Add("[Reconstruction]\nBin=%hmb\nArgs=\"a\\\n\\\"b\\\"\";c\n[ClientConfig]\nParam2Default=1e3")
	f.Fuzz(func(t *testing.T, data string) {
		w, err := imported(data)
		if err != nil {
			return
		}
		decoded, _ := textfile.Decode([]byte(data))
		before, after := parse("before", decoded), parse("after", textfile.Text{Content: Export(w, "forge-studio", "demo")})
		for key, i := range before.index {
			if l := before.lines[i]; after.get(l.section, l.key).value != l.value {
				t.Errorf("%s was %q, and is %q", key, l.value, after.get(l.section, l.key).value)
			}
		}
	})
}

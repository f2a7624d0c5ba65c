package pack_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"forge-studio/internal/studio"
	"forge-studio/internal/testtool"
	"forge-studio/internal/workflow/pack"
)

const flow = `schema_version: 1
id: greet
name: Greet
version: 2
python_requirements: requirements.txt
viewer: {base_colormap: waves}
stages:
  - name: Greet
    type: custom
    backend: python
    steps: [{id: greet, module: say-hello}]
`

func goodPack() map[string]string {
	return map[string]string{
		"manifest.yaml":        "id: greetings\nname: Greetings\nversion: 1.0\nauthor: A lab\nmin_studio_version: 999.0.0\nrequires: {python_packages: [numpy]}\nworkflows: [greet.yaml]\n",
		"workflows/greet.yaml": flow,
		"python/say_hello.py": "import os\nfrom words.english import HELLO\nfrom forge_studio import forge_read_config\n\ndef run(config_path):\n" +
			"    name = open(os.path.join(os.path.dirname(__file__), 'name.txt')).read()\n" +
			"    path = os.path.join(forge_read_config(config_path)['output_dir'], 'out.txt')\n" +
			"    with open(path, 'w') as out:\n        out.write(HELLO + name)\n    return [path]\n",
		"python/words/english.py": "HELLO = 'hello '\n",
		"python/name.txt":         "world",
		"python/unused.py":        "",
		"requirements.txt":        "# nothing\n",
		"colormaps/waves.json":    `{"R":[0,255],"G":[0,9],"B":[0,0],"A":[255,255],"I":[0,255]}`,
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func save(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "test.forgepack")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// zipped adds the raw entries after the files. Each of those holds one byte, whatever it states.
func zipped(t *testing.T, files map[string]string, raw ...*zip.FileHeader) string {
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	for name, content := range files {
		must(must(writer.Create(name)).Write([]byte(content)))
	}
	for _, header := range raw {
		header.CompressedSize64 = 1
		must(must(writer.CreateRaw(header)).Write([]byte("x")))
	}
	_ = writer.Close()
	return save(t, data.Bytes())
}

func open(t *testing.T) *studio.Studio {
	s := must(studio.Open(studio.Options{Home: t.TempDir()}))
	t.Cleanup(s.Close)
	return s
}

func install(s *studio.Studio, archive string) error {
	info, err := s.InspectPack(archive)
	if err == nil {
		_, err = s.InstallPack(archive, info.Digest)
	}
	return err
}

func installed(t *testing.T, archive string) *studio.Studio {
	t.Helper()
	s := open(t)
	if err := install(s, archive); err != nil {
		t.Fatal(err)
	}
	return s
}

func checkGreets(t *testing.T, s *studio.Studio) {
	t.Helper()
	must(s.Start(studio.Request{Workflow: "greet", InputPath: save(t, nil)}))
	if got := must(os.ReadFile(must(s.Wait()).OutputPaths[0])); string(got) != "hello world" {
		t.Errorf("the module wrote %q", got)
	}
	if problems := s.CheckWorkflow(flow, "greet"); len(problems) > 0 || s.Colormaps()["waves"].G[1] != 9 {
		t.Errorf("the problems are %v, and the colormaps %v", problems, s.Colormaps())
	}
}

func TestInspectShowsTheScriptsAndInstallsNothing(t *testing.T) {
	s, files := open(t), goodPack()
	files["workflows/tidy.yml"] = "{schema_version: 1, id: tidy, name: T, version: 1, stages: [{name: T, type: custom, backend: command, steps: [{id: t, module: gzip, args: ['{input}']}]}]}"
	files["tool"] = "#!/bin/sh\n"
	info := must(s.InspectPack(zipped(t, files)))
	if !slices.Equal(info.Scripts, []string{"python/say_hello.py", "python/unused.py", "python/words/english.py", "tool"}) || !slices.Equal(info.Commands, []string{"gzip {input}"}) ||
		!slices.Equal(info.Requires, []string{"the Python package numpy"}) || len(info.Warnings) != 1 || len(s.Packs()) > 0 {
		t.Errorf("got %+v", info)
	}
	if _, err := s.InstallPack(zipped(t, goodPack()), info.Digest); err == nil {
		t.Error("a pack other than the one shown was installed")
	}
}

func TestInstallRunReplaceAndRemove(t *testing.T) {
	files := goodPack()
	files["python/old.py"] = ""
	s := installed(t, zipped(t, files))
	if err := install(s, zipped(t, goodPack())); err != nil {
		t.Fatal(err)
	}
	if packs := s.Packs(); len(packs) != 1 || packs[0].Version != "1.0" || slices.Contains(packs[0].Scripts, "python/old.py") {
		t.Errorf("the packs are %+v", packs)
	}
	checkGreets(t, s)
	for _, id := range []string{"", ".", "..", "x/../greetings"} {
		if s.RemovePack(id) == nil {
			t.Errorf("%q was removed", id)
		}
	}
	if err := s.RemovePack("greetings"); err != nil || len(s.Packs())+len(s.Colormaps()) > 0 {
		t.Errorf("the pack is still there: %v", err)
	}
}

func TestArchivesAsPeopleZipThem(t *testing.T) {
	files := map[string]string{"__MACOSX/greetings/._manifest.yaml": "\x00"}
	for name, content := range goodPack() {
		files[`greetings\`+strings.ReplaceAll(name, "/", `\`)] = strings.ReplaceAll(content, "\n", "\r\n")
	}
	checkGreets(t, installed(t, zipped(t, files)))
}

func TestExportsInstallElsewhere(t *testing.T) {
	s := installed(t, zipped(t, goodPack()))
	for id, takesAll := range map[string]bool{"greetings": true, "greet": false} {
		archive := filepath.Join(t.TempDir(), "out.forgepack")
		if info := must(s.ExportPack(id, archive)); slices.Contains(info.Scripts, "python/unused.py") != takesAll || info.ID != id {
			t.Errorf("%s gave %+v", id, info)
		}
		checkGreets(t, installed(t, archive))
	}
}

func TestACommandIsPackedWhereItIsLookedFor(t *testing.T) {
	for _, folder := range []string{"home/modules", ".", "command"} {
		dir := t.TempDir()
		s := must(studio.Open(studio.Options{Home: filepath.Join(dir, "home")}))
		private := testtool.Write(t, filepath.Join(dir, "private.txt"), "")
		_ = os.Chmod(private, 0o644)
		testtool.Write(t, filepath.Join(dir, folder, "report.sh"), "#!/usr/bin/env sh\ncat \"$(dirname \"$0\")/lib/head.txt\" \"$1\" '"+private+"' > out.txt\n")
		testtool.Write(t, filepath.Join(dir, folder, "lib", "head.txt"), "head ")
		testtool.Write(t, filepath.Join(dir, "tail.txt"), "tail")
		file := testtool.Write(t, filepath.Join(dir, "report.yaml"), "{schema_version: 1, id: report, name: R, version: 1, stages: "+
			"[{name: R, type: custom, backend: command, steps: [{id: r, module: report.sh, args: ['{workflow_dir}/tail.txt']}]}]}")
		info := must(s.ExportPack(file, filepath.Join(dir, "report.forgepack")))
		if len(info.Scripts)+len(info.Others) != 3 || len(info.Warnings) != 1 || !strings.Contains(info.Warnings[0], private) {
			t.Errorf("from %s: %+v", folder, info)
		}
		if runtime.GOOS != "windows" {
			other := installed(t, info.Path)
			must(other.Start(studio.Request{Workflow: "report", InputPath: file}))
			if got := testtool.Read(t, must(other.Wait()).OutputPaths[0]); got != "head tail" {
				t.Errorf("from %s it wrote %q", folder, got)
			}
		}
	}
}

func TestABadArchiveIsRefusedWhole(t *testing.T) {
	with := func(changes map[string]string) string {
		files := goodPack()
		maps.Copy(files, changes)
		return zipped(t, files)
	}
	link, many := &zip.FileHeader{Name: "python/link", UncompressedSize64: 1}, map[string]string{}
	link.SetMode(fs.ModeSymlink | 0o777)
	for i := range pack.MaxFiles {
		many[strconv.Itoa(i)+"/"] = ""
	}
	cases := map[string]string{
		zipped(t, goodPack(), link): "is a link",
		zipped(t, goodPack(), &zip.FileHeader{Name: "big", UncompressedSize64: pack.MaxBytes}): "over the limit",
		zipped(t, goodPack(), &zip.FileHeader{Name: "larger than stated"}):                     "cannot unpack",
		with(many): "over the limit",
		with(map[string]string{"Manifest.yaml": ""}):                                               "twice",
		with(map[string]string{"manifest.yaml": "{id: ../x, name: x, version: 1, workflows: []}"}): "cannot be a folder's name",
		with(map[string]string{"manifest.yaml": "{id: x, name: x, version: 1, workflows: [y]}"}):   "lists y",
		with(map[string]string{"workflows/greet.yaml": "id: greet"}):                               "is missing",
		with(map[string]string{"colormaps/waves.json": `{"R":[1,2]}`}):                             "a colormap is",
		zipped(t, map[string]string{"a.txt": ""}):                                                  "no manifest.yaml",
		save(t, []byte("text")): "not a zip",
	}
	for _, name := range []string{"../outside", "python/../../outside", `..\outside`, filepath.Join(t.TempDir(), "outside"), "C:outside", "__MACOSX/../../x", ".. /x"} {
		cases[with(map[string]string{name: ""})] = "could leave"
	}
	for archive, want := range cases {
		s := open(t)
		if err := install(s, archive); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
		if left, _ := filepath.Glob(filepath.Join(s.Folders().Packs, "*", "*")); len(left) > 0 {
			t.Errorf("after %q, %v is left", want, left)
		}
	}
}

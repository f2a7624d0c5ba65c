package settings

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"forge-studio/internal/testtool"
)

func fileWith(t *testing.T, content string) string {
	return testtool.Write(t, filepath.Join(t.TempDir(), "settings.json"), content)
}

func TestEveryKeyCanBeSetAndReset(t *testing.T) {
	store := Open(filepath.Join(t.TempDir(), "new", "settings.json"))
	for key, value := range Defaults().Values() {
		testtool.Must(t, store.Set(key, value))
	}
	testtool.Must(t, store.Set("cache.max_gb", " 1,5"))
	testtool.Must(t, store.Set("theme", "DARK"))
	for key, value := range map[string]any{"theme": "purple", "cache.max_gb": -1, "slurm.time": "soon", "pyton.path": "x", "python": "x"} {
		if err := store.Set(key, value); err == nil {
			t.Errorf("%s took %v", key, value)
		}
	}
	testtool.Must(t, store.Reset("theme"))
	want := Defaults()
	want.Cache.MaxGB = 1.5
	if again := Open(store.path); !reflect.DeepEqual(again.Settings(), want) || len(again.Notices()) > 0 {
		t.Errorf("settings = %+v, %v", again.Settings(), again.Notices())
	}
	if testtool.Must(t, store.Reset("")); !reflect.DeepEqual(store.Settings(), Defaults()) {
		t.Errorf("after a reset: %+v", store.Settings())
	}
}

func TestOneBadValueCostsNoOther(t *testing.T) {
	store := Open(fileWith(t, "\ufeff{\r\n\t// mine\r\n\t\"version\": 1, \"theme\": \"purple\",\r\n\t\"cache\": {\"enabled\": \"No\", \"max_gb\": -3}\r\n}"))
	want := Defaults()
	want.Cache.Enabled = false
	if notices := store.Notices(); !reflect.DeepEqual(store.Settings(), want) || len(notices) != 2 || !strings.Contains(notices[0], "settings.json:3:") {
		t.Errorf("settings = %+v, %q", store.Settings(), notices)
	}
}

func TestDamagedFileIsKeptAside(t *testing.T) {
	for _, damaged := range []string{`{"theme": "dark", "cache": {`, "", "\x00\x00\x00\x00\x00", "[1]"} {
		path := fileWith(t, damaged)
		store := Open(path)
		aside, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "settings.damaged-*.json"))
		if len(aside) != 1 || testtool.Read(t, aside[0]) != damaged || !strings.Contains(fmt.Sprint(store.Notices()), aside[0]) {
			t.Errorf("%q: kept %v, notices %q", damaged, aside, store.Notices())
		}
	}
}

func TestHalfEditedFileKeepsTheLastGoodValues(t *testing.T) {
	store := Open(fileWith(t, `{"version": 1, "theme": "dark"}`))
	testtool.Write(t, store.path, `{"theme": `)
	if store.Reload(); store.Settings().Theme != "dark" || len(store.Notices()) != 1 || testtool.Read(t, store.path) != `{"theme": ` {
		t.Errorf("settings = %+v", store.Settings())
	}
	testtool.Write(t, store.path, `{"version": 1, "theme": "light"}`)
	if store.Reload(); store.Settings().Theme != "light" || len(store.Notices()) != 0 {
		t.Errorf("settings = %+v", store.Settings())
	}
}

func TestVersions(t *testing.T) {
	unversioned := Open(fileWith(t, `{"julia.path": "julia", "julia": {"sysimage": "/s.so"}}`))
	if got := unversioned.Settings(); got.Julia != (Julia{Path: "julia", Sysimage: "/s.so"}) || len(unversioned.Notices()) > 0 {
		t.Errorf("settings = %+v, %q", got, unversioned.Notices())
	}
	newer := Open(fileWith(t, `{"version": 7, "hologram": {"depth": 3}}`))
	testtool.Must(t, newer.Set("theme", "dark"))
	if text := testtool.Read(t, newer.path); !strings.Contains(text, `"depth": 3`) || !strings.Contains(text, `"version": 7`) {
		t.Errorf("a newer release's values were lost: %s", text)
	}
}

func TestWritersLoseNothingOfEachOther(t *testing.T) {
	path, keys := fileWith(t, "{}"), []string{"slurm.cpus", "slurm.max_parallel", "cache.max_gb", "monitor.sample_seconds"}
	var writers sync.WaitGroup
	for _, key := range keys {
		store := Open(path)
		writers.Go(func() { _ = store.Set(key, 7) })
	}
	writers.Wait()
	for _, key := range keys {
		if value, _ := Open(path).Settings().Get(key); value != 7.0 {
			t.Errorf("%s = %v", key, value)
		}
	}
}

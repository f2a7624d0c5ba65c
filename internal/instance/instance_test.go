package instance

import "testing"

func TestASecondStartHandsOverItsFile(t *testing.T) {
	dir := t.TempDir()
	first, err := Claim(dir, ":1", "")
	if first == nil {
		t.Fatal(err)
	}
	opened := make(chan string, 1)
	go first.Serve(t.Context(), func(file string) { opened <- file })
	if second, err := Claim(dir, ":1", "/scans/it's é.mrd"); second != nil || err != nil {
		t.Fatalf("got %v, %v", second, err)
	}
	if file := <-opened; file != "/scans/it's é.mrd" {
		t.Errorf("the window got %q", file)
	}

	elsewhere, err := Claim(dir, ":2", "")
	if elsewhere == nil {
		t.Fatalf("another screen gets no window: %v", err)
	}
	elsewhere.Release()
	first.Release()
	next, err := Claim(dir, ":1", "")
	if next == nil {
		t.Fatalf("no window opens after the first has closed: %v", err)
	}
	next.Release()
}

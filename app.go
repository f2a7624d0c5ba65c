//go:build desktop || dev || bindings

package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/pkg/browser"
	"github.com/rs/zerolog"
	"github.com/wailsapp/wails/v2/pkg/runtime"

	"forge-studio/internal/bridge"
	"forge-studio/internal/uistate"
)

// app is the bridge's host: the native window, as Wails provides it.
type app struct {
	window     bridge.Window
	log        *zerolog.Logger
	background func()
	// started is closed once ctx is set.
	started chan struct{}
	ctx     context.Context
}

func (a *app) startup(ctx context.Context) {
	a.ctx = ctx
	runtime.OnFileDrop(ctx, func(_, _ int, paths []string) { a.window.Open(paths...) })
	close(a.started)
}

func (a *app) wails() context.Context {
	<-a.started
	return a.ctx
}

// show lets the first frames be drawn before the interpreters are tried, which takes a processor or two.
func (a *app) show(ctx context.Context) {
	runtime.WindowShow(ctx)
	time.AfterFunc(500*time.Millisecond, a.background)
}

// raise brings the window forward for a second start.
func (a *app) raise(file string) {
	a.window.Open(file)
	runtime.WindowUnminimise(a.wails())
	runtime.WindowShow(a.wails())
}

// keepOpen asks before work is lost. The dialog is native, so that a page that hangs cannot trap the user.
func (a *app) keepOpen(ctx context.Context) bool {
	if question := a.window.QuitQuestion(); question != "" {
		answer, err := runtime.MessageDialog(ctx, runtime.MessageDialogOptions{
			Type: runtime.QuestionDialog, Title: "Quit " + appName + "?", Message: question,
			Buttons: []string{"Yes", "No"}, DefaultButton: "No", CancelButton: "No",
		})
		if err == nil && answer != "Yes" {
			return true
		}
	}
	width, height := runtime.WindowGetSize(ctx)
	if err := a.window.Resized(uistate.Size{Width: width, Height: height, Maximised: runtime.WindowIsMaximised(ctx)}); err != nil {
		a.log.Warn().Err(err).Msg("the window's size was not saved")
	}
	return false
}

// Emit drops what comes before the start, since the page begins with a snapshot.
func (a *app) Emit(name string, payload any) {
	select {
	case <-a.started:
		runtime.EventsEmit(a.ctx, name, payload)
	default:
	}
}

func (a *app) Choose(d bridge.Dialog) (paths []string, err error) {
	open := runtime.OpenDialogOptions{Title: d.Title, DefaultDirectory: d.Dir, ShowHiddenFiles: d.ShowHidden, CanCreateDirectories: true}
	if d.Patterns != "" && !onMac { // a Mac's dialog cannot switch to all files
		open.Filters = []runtime.FileFilter{{DisplayName: d.Label, Pattern: d.Patterns}, {DisplayName: "All files", Pattern: "*"}}
	}
	var path string
	switch d.Mode {
	case bridge.OneFile:
		path, err = runtime.OpenFileDialog(a.wails(), open)
	case bridge.ManyFiles:
		paths, err = runtime.OpenMultipleFilesDialog(a.wails(), open)
	case bridge.Folder:
		path, err = runtime.OpenDirectoryDialog(a.wails(), open)
	case bridge.NewFile:
		path, err = runtime.SaveFileDialog(a.wails(), runtime.SaveDialogOptions{Title: d.Title, DefaultFilename: d.Name, CanCreateDirectories: true})
	}
	return slices.DeleteFunc(append(paths, path), func(p string) bool { return p == "" }), err
}

func (a *app) Quit() { runtime.Quit(a.wails()) }

func (a *app) OpenURL(url string) { runtime.BrowserOpenURL(a.wails(), url) }

func (a *app) CopyText(text string) error { return runtime.ClipboardSetText(a.wails(), text) }

// Open waits only for an early failure: some openers stay until the program that they started ends.
// They all take a plain path, whereas OpenFile would make a URL of it without escaping # and %.
func (a *app) Open(path string) error {
	failure := make(chan error, 1)
	go func() { failure <- browser.OpenURL(path) }()
	select {
	case err := <-failure:
		if err != nil {
			return fmt.Errorf("no program on this machine opens %s: %w", path, err)
		}
	case <-time.After(2 * time.Second):
	}
	return nil
}

//go:build desktop || dev || bindings

package main

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/wailsapp/wails/v2"
	"github.com/wailsapp/wails/v2/pkg/options"
	"github.com/wailsapp/wails/v2/pkg/options/assetserver"
	"github.com/wailsapp/wails/v2/pkg/options/linux"
	"github.com/wailsapp/wails/v2/pkg/options/mac"

	"forge-studio/internal/bridge"
	"forge-studio/internal/instance"
	"forge-studio/internal/proc"
	"forge-studio/internal/studio"
	"forge-studio/internal/toolkit"
	"forge-studio/internal/version"
)

const (
	appName             = "FORGE Studio"
	minWidth, minHeight = 1024, 700
)

//go:embed all:frontend/dist
var page embed.FS

//go:embed build/appicon.png
var icon []byte

// openWindow runs the window until it is closed, or hands file to the one that is open already.
func openWindow(s *studio.Studio, file string) (err error) {
	if onlyBindings {
		return wails.Run(&options.App{Bind: []any{&bridge.API{}}})
	}
	screen := os.Getenv("DISPLAY") + os.Getenv("WAYLAND_DISPLAY")
	if runtime.GOOS == "linux" && screen == "" {
		return errors.New("there is no display to open the window on; try `forge-studio demo`, or `forge-studio --help` for all commands")
	}
	if err := toolkit.Load(); err != nil {
		return err
	}
	if file != "" {
		if file, err = filepath.Abs(file); err != nil {
			return err
		}
	}
	claim, err := instance.Claim(s.Folders().Data, screen, file)
	if claim == nil {
		return err
	}
	defer claim.Release()
	defer reportLostDisplay(&err)
	paintWithoutGPU()
	proc.LowerPriority()

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	a := &app{log: s.Logger(), background: sync.OnceFunc(s.StartBackground), started: make(chan struct{})}
	a.window = bridge.New(ctx, s, a)
	a.window.Open(file)
	go claim.Serve(ctx, a.raise)
	return wails.Run(a.options())
}

func (a *app) options() *options.App {
	size := a.window.Size()
	dist, _ := fs.Sub(page, "frontend/dist")
	config := &options.App{
		Title: appName, Width: max(size.Width, minWidth), Height: max(size.Height, minHeight),
		MinWidth: minWidth, MinHeight: minHeight,
		StartHidden: true,
		AssetServer: &assetserver.Options{Assets: dist, Handler: a.window.Handler()},
		Bind:        []any{a.window.API},
		Menu:        a.menu(),
		Logger:      wailsLog{a.log},
		DragAndDrop: &options.DragAndDrop{EnableFileDrop: true},

		OnStartup: a.startup, OnDomReady: a.show, OnBeforeClose: a.keepOpen,

		// Under any other policy WebKitGTK shows each WebGL frame one frame late.
		Linux: &linux.Options{WebviewGpuPolicy: linux.WebviewGpuPolicyOnDemand, ProgramName: "forge-studio", Icon: icon},
		Mac:   &mac.Options{OnFileOpen: func(path string) { a.window.Open(path) }, About: &mac.AboutInfo{Title: appName, Message: "Version " + version.Number, Icon: icon}},
	}
	if size.Maximised {
		config.WindowStartState = options.Maximised
	}
	return config
}

// reportLostDisplay turns Wails' panic over a display that does not answer into an error.
func reportLostDisplay(err *error) {
	cause := recover()
	if failure, ok := cause.(error); ok && failure.Error() == "failed to init GTK" {
		*err = errors.New("the display " + os.Getenv("DISPLAY") + " does not answer; over ssh, connect with `ssh -X`")
	} else if cause != nil {
		panic(cause)
	}
}

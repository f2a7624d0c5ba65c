//go:build desktop || dev || bindings

package main

import (
	"runtime"

	"github.com/wailsapp/wails/v2/pkg/menu"
	"github.com/wailsapp/wails/v2/pkg/menu/keys"

	"forge-studio/internal/bridge"
)

const onMac = runtime.GOOS == "darwin"

func (a *app) menu() *menu.Menu {
	bar := menu.NewMenu()
	add := func(to *menu.Menu, label string, key *keys.Accelerator, command bridge.Command) {
		to.AddText(label, key, func(*menu.CallbackData) { a.window.Send(command) })
	}
	if onMac {
		bar.Append(menu.AppMenu())
	}

	file := bar.AddSubmenu("File")
	add(file, "Open Scan…", keys.CmdOrCtrl("o"), bridge.OpenScan)
	add(file, "Open Image…", keys.Combo("o", keys.CmdOrCtrlKey, keys.ShiftKey), bridge.OpenImage)
	add(file, "Open the Sample Scan", nil, bridge.OpenSample)
	file.AddSeparator()
	add(file, "Import Workflow, Pack or Yarra Mode…", nil, bridge.ImportWorkflow)
	if onMac {
		bar.Append(menu.EditMenu()) // without it, copy and paste do not work there
	} else {
		file.AddSeparator()
		file.AddText("Quit", keys.CmdOrCtrl("q"), func(*menu.CallbackData) { a.Quit() })
	}

	job := bar.AddSubmenu("Job")
	add(job, "Run", keys.CmdOrCtrl("r"), bridge.RunJob)
	add(job, "Cancel", keys.CmdOrCtrl("."), bridge.CancelJob)

	view := bar.AddSubmenu("View")
	add(view, "Setup", keys.CmdOrCtrl("1"), bridge.ShowSetup)
	add(view, "Monitor", keys.CmdOrCtrl("2"), bridge.ShowMonitor)
	add(view, "Viewer", keys.CmdOrCtrl("3"), bridge.ShowViewer)
	add(view, "Mask Editor", keys.CmdOrCtrl("4"), bridge.ShowMask)
	add(view, "History", keys.CmdOrCtrl("5"), bridge.ShowHistory)
	add(view, "Workflows", keys.CmdOrCtrl("6"), bridge.ShowWorkflows)
	add(view, "Settings", keys.CmdOrCtrl("7"), bridge.ShowSettings)

	help := bar.AddSubmenu("Help")
	add(help, "Welcome", nil, bridge.ShowWelcome)
	add(help, "Check for Updates…", nil, bridge.CheckUpdates)
	add(help, "Show Logs", nil, bridge.ShowLogs)
	return bar
}

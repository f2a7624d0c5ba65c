package bridge

import "forge-studio/internal/feed"

// Host is the native window.
type Host interface {
	// Emit sends one of the Events to the page.
	Emit(name string, payload any)
	// Choose shows a file dialog, and returns nothing if it is cancelled.
	Choose(Dialog) ([]string, error)
	OpenURL(url string)
	CopyText(text string) error
	// Open shows a folder or a text file in the system's own program.
	Open(path string) error
	Quit()
}

// DialogMode says what a file dialog asks for.
type DialogMode int

// The modes of a dialog.
const (
	OneFile DialogMode = iota
	ManyFiles
	Folder
	NewFile
)

// Dialog describes a file dialog. Patterns are separated by semicolons.
type Dialog struct {
	Mode            DialogMode
	Title           string
	Dir, Name       string
	Label, Patterns string
	ShowHidden      bool
}

// Events lists what the page can be sent, by name.
type Events struct {
	Update feed.Update `json:"forge:update"`
	// Open holds files that were dropped, or handed over by the system or a second start.
	Open    []Opened `json:"forge:open"`
	Command Command  `json:"forge:command"`
	// Environment is a line of output from making a Python environment.
	Environment string `json:"forge:environment"`
}

const (
	eventUpdate      = "forge:update"
	eventOpen        = "forge:open"
	eventCommand     = "forge:command"
	eventEnvironment = "forge:environment"
)

// Command is an item of the native menu that the page carries out.
type Command string

// The commands.
const (
	OpenScan       Command = "open-scan"
	OpenImage      Command = "open-image"
	OpenSample     Command = "open-sample"
	ImportWorkflow Command = "import-workflow"
	RunJob         Command = "run"
	CancelJob      Command = "cancel"
	ShowSetup      Command = "setup"
	ShowMonitor    Command = "monitor"
	ShowViewer     Command = "viewer"
	ShowMask       Command = "mask"
	ShowHistory    Command = "history"
	ShowWorkflows  Command = "workflows"
	ShowSettings   Command = "settings"
	ShowWelcome    Command = "welcome"
	CheckUpdates   Command = "check-updates"
	ShowLogs       Command = "logs"
)

// Send has the page carry out a command.
func (w Window) Send(command Command) { w.API.host.Emit(eventCommand, command) }

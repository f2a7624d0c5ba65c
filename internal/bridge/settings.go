package bridge

import (
	"fmt"
	"os"
	"slices"

	"forge-studio/internal/hardware"
	"forge-studio/internal/settings"
	"forge-studio/internal/studio"
)

// Place is one of the app's own files or folders.
type Place string

// The places that the page may have opened.
const (
	SettingsFile    Place = "settings"
	LogsFolder      Place = "logs"
	WorkflowsFolder Place = "workflows"
	ModulesFolder   Place = "modules"
)

// Settings returns the current settings.
func (a *API) Settings() settings.Settings { return a.studio.Settings() }

// Notices says what is wrong with the settings file.
func (a *API) Notices() []string { return a.studio.Notices() }

// SetSetting changes one setting, by dotted key. Text is read as the key's type.
func (a *API) SetSetting(key string, value any) (settings.Settings, error) {
	var err error
	switch key {
	case "output.folder", "forge.path", "python.path", "matlab.path", "julia.path", "julia.sysimage", "slurm.executable", "modules.paths":
		err = a.checkSettingPaths(value)
	}
	if err == nil {
		err = a.studio.SetSetting(key, value)
	}
	return a.studio.Settings(), err
}

// checkSettingPaths admits a path or a list of paths that were picked, or are in the settings already.
func (a *API) checkSettingPaths(value any) error {
	s := a.studio.Settings()
	current := append([]string{s.Output.Folder, s.Forge.Path, s.Python.Path, s.MATLAB.Path, s.Julia.Path}, s.Modules.Paths...)
	values, isList := value.([]any)
	if !isList {
		values = []any{value}
	}
	for _, value := range values {
		if path := fmt.Sprint(value); !slices.Contains(current, path) {
			if err := a.grants.Check(path); err != nil {
				return err
			}
		}
	}
	return nil
}

// ResetSettings restores every default.
func (a *API) ResetSettings() (settings.Settings, error) {
	err := a.studio.ResetSettings("")
	return a.studio.Settings(), err
}

// Hardware returns what was detected, or nothing while that goes on.
func (a *API) Hardware() *hardware.Report { return a.studio.Hardware() }

// DetectTool searches for python, matlab, julia, forge or slurm, whatever the settings say.
func (a *API) DetectTool(name string) hardware.Tool {
	tool := a.studio.DetectTool(a.ctx, name)
	a.grant(tool.Path)
	return tool
}

// TestTool starts a tool. An empty path tests the one that would be found.
func (a *API) TestTool(name, path string) (hardware.Tool, error) {
	if err := a.checkSettingPaths(path); err != nil {
		return hardware.Tool{}, err
	}
	return a.studio.TestTool(a.ctx, name, path), nil
}

// CacheUsage measures the stage cache.
func (a *API) CacheUsage() (studio.CacheUsage, error) { return a.studio.CacheUsage() }

// ClearCache empties the stage cache.
func (a *API) ClearCache() error { return a.studio.ClearCache() }

// Show opens a place in the system's own program, making it first if need be.
func (a *API) Show(place Place) error {
	folders := a.studio.Folders()
	if place == SettingsFile {
		if err := a.studio.EnsureSettingsFile(); err != nil {
			return err
		}
		return a.host.Open(folders.SettingsFile)
	}
	dir, ok := map[Place]string{LogsFolder: folders.Logs, WorkflowsFolder: folders.Workflows, ModulesFolder: folders.Modules}[place]
	if !ok {
		return fmt.Errorf("there is no place called %q", place)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return a.host.Open(dir)
}

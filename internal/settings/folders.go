package settings

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/adrg/xdg"
)

// HomeVariable names the environment variable that puts everything below one folder.
const HomeVariable = "FORGE_STUDIO_HOME"

// Folders are the places where the app keeps things. Each is made when it is first written to.
type Folders struct {
	SettingsFile string `json:"settings_file"`
	Data         string `json:"data"`
	Cache        string `json:"cache"`
	Logs         string `json:"logs"`
	Workflows    string `json:"workflows"`
	Palette      string `json:"palette"`
	Modules      string `json:"modules"`
	Packs        string `json:"packs"`
	Jobs         string `json:"jobs"`
	// Legacy is the Electron app's folder, whose workflows and cards are listed too, or empty.
	Legacy string `json:"legacy"`
}

// FindFolders follows HomeVariable, or else the platform's conventions.
func FindFolders() Folders {
	if home := os.Getenv(HomeVariable); home != "" {
		return FoldersBelow(AbsolutePath(home))
	}
	const app = "forge-studio"
	folders := FoldersBelow(filepath.Join(xdg.DataHome, app))
	folders.SettingsFile = filepath.Join(xdg.ConfigHome, app, "settings.json")
	folders.Cache = filepath.Join(xdg.CacheHome, app)
	folders.Logs = filepath.Join(xdg.StateHome, app, "logs")
	folders.Legacy = filepath.Join(xdg.Home, ".forge-studio")
	return folders
}

// FoldersBelow puts everything inside home.
func FoldersBelow(home string) Folders {
	in := func(name string) string { return filepath.Join(home, name) }
	return Folders{SettingsFile: in("settings.json"), Data: home, Cache: in("cache"), Logs: in("logs"),
		Workflows: in("workflows"), Palette: in("palette"), Modules: in("modules"), Packs: in("packs"), Jobs: in("jobs")}
}

// AbsolutePath expands a leading ~ and the working folder. An empty path stays empty.
func AbsolutePath(path string) string {
	if path == "" {
		return ""
	}
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(filepath.ToSlash(path), "~/")) {
		path = home + path[1:]
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

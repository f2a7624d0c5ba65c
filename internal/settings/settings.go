// Package settings keeps the user's choices, and knows the app's folders.
package settings

// Settings is the content of settings.json. A dotted key joins the JSON names, as in python.path.
type Settings struct {
	Version  int         `json:"version"`
	Theme    string      `json:"theme"`
	Output   Output      `json:"output"`
	Forge    Forge       `json:"forge"`
	Python   Interpreter `json:"python"`
	MATLAB   Interpreter `json:"matlab"`
	Julia    Julia       `json:"julia"`
	Modules  Modules     `json:"modules"`
	Cache    Cache       `json:"cache"`
	Pipeline Pipeline    `json:"pipeline"`
	Monitor  Monitor     `json:"monitor"`
	Log      Log         `json:"log"`
	Slurm    Slurm       `json:"slurm"`
	Updates  Updates     `json:"updates"`
}

// Output says where job folders are made; empty means the jobs folder among the app's data.
type Output struct {
	Folder string `json:"folder"`
}

// Forge says where FORGE is installed, and which variant to use: auto, cuda, metal or cpu.
type Forge struct {
	Path    string `json:"path"`
	Variant string `json:"variant"`
}

// Interpreter is a program that runs modules; an empty path means that it is searched for.
type Interpreter struct {
	Path string `json:"path"`
}

// Julia is an interpreter that may start from a system image.
type Julia struct {
	Path     string `json:"path"`
	Sysimage string `json:"sysimage"`
}

// Modules lists further folders to search for modules.
type Modules struct {
	Paths []string `json:"paths"`
}

// Cache governs the stage cache.
type Cache struct {
	Enabled bool    `json:"enabled"`
	MaxGB   float64 `json:"max_gb"`
}

// Pipeline holds time limits; a stage timeout of 0 means none.
type Pipeline struct {
	StageTimeoutMinutes   float64 `json:"stage_timeout_minutes"`
	StartupTimeoutSeconds float64 `json:"startup_timeout_seconds"`
}

// Monitor says how often the machine's load is sampled.
type Monitor struct {
	SampleSeconds float64 `json:"sample_seconds"`
}

// Log sets the least level that reaches the log file: debug, info, warn or error.
type Log struct {
	Level string `json:"level"`
}

// Slurm holds what each task of a batch asks of the cluster. Empty and 0 leave it to the cluster.
type Slurm struct {
	Partition   string `json:"partition"`
	Account     string `json:"account"`
	CPUs        int    `json:"cpus"`
	Memory      string `json:"memory"`
	Time        string `json:"time"`
	MaxParallel int    `json:"max_parallel"`
	// Executable is the forge-studio binary that the nodes run; empty means this one.
	Executable string `json:"executable"`
}

// Updates governs the search for new releases; the channel is stable or beta.
type Updates struct {
	Check   bool   `json:"check"`
	Channel string `json:"channel"`
}

// Defaults returns the settings of a new user.
func Defaults() Settings {
	return Settings{
		Version:  formatVersion,
		Theme:    "system",
		Forge:    Forge{Variant: "auto"},
		Modules:  Modules{Paths: []string{}},
		Cache:    Cache{Enabled: true, MaxGB: 20},
		Pipeline: Pipeline{StartupTimeoutSeconds: 300},
		Monitor:  Monitor{SampleSeconds: 2},
		Log:      Log{Level: "info"},
		Slurm:    Slurm{CPUs: 2},
		Updates:  Updates{Check: true, Channel: "stable"},
	}
}

const formatVersion = 1

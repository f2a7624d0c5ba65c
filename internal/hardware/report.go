// Package hardware finds out what this machine has: processors, interpreters and FORGE.
package hardware

// Report is what `doctor` shows.
type Report struct {
	OS          string `json:"os"`
	CPU         string `json:"cpu"`
	Cores       int    `json:"cores"`
	MemoryBytes uint64 `json:"memory_bytes"`
	GPUs        []GPU  `json:"gpus"`
	// Variant is the FORGE variant that suits the machine: cuda, metal or cpu.
	Variant string `json:"variant"`
	// Tools are python, matlab, julia, forge and slurm, in that order.
	Tools []Tool `json:"tools"`
}

// GPU is a graphics processor that FORGE can use.
type GPU struct {
	Name        string `json:"name"`
	MemoryBytes uint64 `json:"memory_bytes"`
}

// Tool is a program that stages need. Problem says why it cannot be used, and is empty if it can.
type Tool struct {
	Name    string `json:"name"`
	Path    string `json:"path"`
	Version string `json:"version"`
	Problem string `json:"problem"`
}

//go:build !linux

package toolkit

// Load has nothing to do: the system has the web view.
func Load() error { return nil }

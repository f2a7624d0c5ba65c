//go:build bindings || ((desktop || dev) && !linux)

package main

// paintWithoutGPU has nothing to do: the system's web view chooses for itself.
func paintWithoutGPU() {}

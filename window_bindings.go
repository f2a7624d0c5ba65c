//go:build bindings

package main

// onlyBindings is set in the build that the wails command runs just to list the bound methods.
const onlyBindings = true

//go:build (desktop || dev) && !bindings

package main

const onlyBindings = false

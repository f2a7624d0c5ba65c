//go:build !desktop && !dev && !bindings

package main

import (
	"errors"

	"forge-studio/internal/studio"
)

func openWindow(*studio.Studio, string) error {
	return errors.New("this is the command-line build, which has no window. Install the desktop package, or build it with `make build`; `forge-studio --help` lists the commands")
}

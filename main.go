// FORGE Studio turns raw MRI data into images. One binary is the command line and, when it is built
// with the desktop tags, the window.
package main

import (
	"os"

	"forge-studio/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], openWindow)) }

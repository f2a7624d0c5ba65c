// Package workflows holds the bundled workflows, palette cards and script modules.
package workflows

import "embed"

// Files has the workflows at its top, the cards in palette/, and a folder of modules for each language.
//
//go:embed *.yaml palette/*.yaml python/*.py matlab/*.m julia/*.jl
var Files embed.FS

// Command tsgen writes the TypeScript types of the bridge's methods and events to the named file.
// It runs in internal/bridge, through `go generate`.
package main

import (
	"fmt"
	"log"
	"os"
	"reflect"

	"forge-studio/internal/bridge"
	"forge-studio/internal/cache"
	"forge-studio/internal/feed"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: tsgen OUTPUT.ts")
	}
	g := generator{source: source{root: "../.."}, declared: map[string]string{}}
	g.typeOf(reflect.TypeFor[bridge.Events]())
	methods := g.methods(reflect.TypeFor[*bridge.API]())
	constants := fmt.Sprintf("export const MAX_LINES = %d\nexport const MAX_POINTS = %d\nexport const FIRST_RUN = %q\n",
		feed.MaxLines, feed.MaxPoints, cache.FirstRun)
	text := "// Made from the Go types by `go generate ./internal/bridge`. Do not edit.\n\n" + constants + "\n" + methods + g.declarations()
	if err := os.WriteFile(os.Args[1], []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}

// Release does the steps of build/package.sh that need Go.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"forge-studio/internal/update"
	"forge-studio/internal/version"
)

const usage = `usage: release version
       release icon PNG ICO|ICNS
       release resources PNG EXE
       release archive cli|desktop SYSTEM ARCH FROM_DIR TO_DIR
       release checksums DIR
       release keygen SECRET_KEY_FILE`

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) error {
	is := func(command string, count int) bool { return len(args) == count+1 && args[0] == command }
	switch {
	case is("version", 0):
		fmt.Println(version.Number)
		return nil
	case is("icon", 2):
		return writeIcon(args[1], args[2])
	case is("resources", 2):
		return addResources(args[1], args[2])
	case is("archive", 5):
		return writeArchive(args[4], filepath.Join(args[5], update.ArchiveName(args[1] == "desktop", version.Number, args[2], args[3])))
	case is("checksums", 1):
		return writeChecksums(args[1], os.Getenv("UPDATE_SECRET_KEY"), os.Getenv("UPDATE_PUBLIC_KEY"))
	case is("keygen", 1):
		public, err := writeKey(args[1])
		if err == nil {
			fmt.Println(public)
		}
		return err
	}
	return errors.New(usage)
}

package toolkit

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"syscall"
)

const (
	// library brings GTK and the rest with it.
	library = "libwebkit2gtk-4.1.so.0"
	// earlier holds LD_PRELOAD as it was, while we start ourselves again.
	earlier = "FORGE_STUDIO_EARLIER_PRELOAD"
)

// Load makes sure that GTK and WebKit are loaded. Where the build left them out (see build/unlink),
// it starts this process again with them, and does not return.
func Load() error {
	before, restarted := os.LookupEnv(earlier)
	if restarted { // our children have no use for them
		if err := errors.Join(os.Unsetenv(earlier), restorePreload(before)); err != nil {
			return err
		}
	}
	mapped, err := os.ReadFile("/proc/self/maps")
	if err != nil || bytes.Contains(mapped, []byte("libwebkit2gtk")) {
		return err
	}
	if restarted {
		return errors.New("the window needs " + library + ", from the package libwebkit2gtk-4.1-0 (Debian) or webkit2gtk4.1 (Fedora); the commands work without it")
	}
	before = os.Getenv("LD_PRELOAD")
	program, err := os.Executable()
	if err = errors.Join(err, os.Setenv(earlier, before), os.Setenv("LD_PRELOAD", strings.TrimSpace(before+" "+library))); err != nil {
		return err
	}
	return syscall.Exec(program, os.Args, os.Environ())
}

func restorePreload(value string) error {
	if value == "" {
		return os.Unsetenv("LD_PRELOAD")
	}
	return os.Setenv("LD_PRELOAD", value)
}

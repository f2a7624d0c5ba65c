// Package update finds newer releases on GitHub, verifies them, and puts them in this one's place.
// It needs only net/http and minisign: a library with clients for several forges would be linked
// into every command, and started with it.
package update

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"forge-studio/internal/version"
)

// These are set at build time with -ldflags -X. Without the first two, updates are off.
var (
	repository string // owner/name
	publicKey  string // minisign's, in base64
	api        = "https://api.github.com"
)

// Build is the running program, as far as updates concern it.
type Build struct {
	Version, Repository, PublicKey, API string
	Executable                          string
	// Downloads is a folder for the new release's archive.
	Downloads string
}

// Own describes this binary.
func Own(executable, downloads string) Build {
	if resolved, err := filepath.EvalSymlinks(executable); err == nil {
		executable = resolved
	}
	return Build{Version: version.Number, Repository: repository, PublicKey: publicKey, API: api, Executable: executable, Downloads: downloads}
}

// ArchiveName is the name under which a release publishes the files for one platform.
func ArchiveName(withWindow bool, number, system, arch string) string {
	name, extension := "forge-studio", ".tar.gz"
	if withWindow {
		name += "-desktop"
	}
	if withWindow && system == "darwin" {
		arch = "universal"
	}
	if system == "windows" {
		extension = ".zip"
	}
	return fmt.Sprintf("%s_%s_%s_%s%s", name, number, system, arch, extension)
}

func ownArchive(number string) string {
	return ArchiveName(desktop, number, runtime.GOOS, runtime.GOARCH)
}

// packageKind is deb or rpm where a package manager owns the binary, as the package's marker file says.
func (b Build) packageKind() string {
	kind, _ := os.ReadFile(filepath.Join(filepath.Dir(b.Executable), "..", "share", "forge-studio", "package"))
	return strings.TrimSpace(string(kind))
}

// installed is what an update replaces: the binary, or on a Mac the app that holds it.
func (b Build) installed() string {
	if app, inside := strings.CutSuffix(filepath.ToSlash(filepath.Dir(b.Executable)), ".app/Contents/MacOS"); inside {
		return filepath.FromSlash(app) + ".app"
	}
	return b.Executable
}

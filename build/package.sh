#!/usr/bin/env bash
# Writes all packages that this machine can make into build/bin, or only the named parts:
# linux, windows, darwin, archives, checksums. Run it as `make package`; see docs/releasing.md.
set -euo pipefail
cd "$(dirname "$0")/.."

bin=$PWD/build/bin
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$bin"

# Our own helper, for what has no tool that is the same on every machine.
release=$work/release
go build -o "$release" ./build/release
version=$("$release" version)
publisher="FORGE Studio maintainers"

ldflags="-s -w"
if [ -n "${UPDATE_REPOSITORY:-}" ] && [ -n "${UPDATE_PUBLIC_KEY:-}" ]; then
  ldflags+=" -X forge-studio/internal/update.repository=$UPDATE_REPOSITORY -X forge-studio/internal/update.publicKey=$UPDATE_PUBLIC_KEY"
else
  echo "Updates are off in these packages: UPDATE_REPOSITORY and UPDATE_PUBLIC_KEY are not both set." >&2
fi

# need COMMAND DEBIAN_PACKAGE installs a missing tool where apt can.
need() {
  if ! command -v "$1" >/dev/null && command -v apt-get >/dev/null; then
    local root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || root=(sudo "${root[@]}")
    "${root[@]}" apt-get update && "${root[@]}" apt-get install --yes --no-install-recommends "$2"
  fi
  command -v "$1" >/dev/null
}

need_page() {
  [ -f frontend/dist/index.html ] || { echo "The page is not built: run \`make package\`." >&2; exit 1; }
}

# shellcheck source=build/linux/package.sh
. build/linux/package.sh
# shellcheck source=build/windows/package.sh
. build/windows/package.sh
# shellcheck source=build/darwin/package.sh
. build/darwin/package.sh

package_archives() {
  local system arch program
  for system in ${ARCHIVE_SYSTEMS:-linux darwin windows}; do
    for arch in amd64 arm64; do
      program=$work/$system-$arch/forge-studio$(GOOS=$system go env GOEXE)
      CGO_ENABLED=0 GOOS=$system GOARCH=$arch go build -ldflags "$ldflags" -o "$program" .
      case $system in
        windows) finish_exe "$program" ;;
        darwin) sign_for_mac "$program"; notarise "$program" ;;
      esac
      "$release" archive cli "$system" "$arch" "$(dirname "$program")" "$bin"
    done
  done
}

package_checksums() { "$release" checksums "$bin"; }

[ $# -gt 0 ] || set -- "$(go env GOHOSTOS)" windows archives checksums
for part; do
  echo "== $part" >&2
  "package_$part"
done
ls -lh "$bin"

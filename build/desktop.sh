#!/bin/sh
# Builds the desktop binary for this machine: desktop.sh OUTPUT [LDFLAGS]. frontend/dist must be built.
set -eu
cd "$(dirname "$0")/.."
rm -f "$1"
go build -tags desktop,production,webkit2_41 -ldflags "${2:--s -w}" -o "$1" .
[ "$(uname)" != Linux ] || go run ./build/unlink "$1"

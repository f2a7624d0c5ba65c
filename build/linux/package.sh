# shellcheck shell=bash disable=SC2154
# The .deb and the .rpm, for this machine's architecture. Part of build/package.sh.

package_linux() {
  need_page
  local nfpm=$PWD/build/tools/nfpm-v2.48.0 dir=$work/linux arch glibc kind
  if [ ! -x "$nfpm" ]; then
    GOBIN=$work go install "github.com/goreleaser/nfpm/v2/cmd/nfpm@${nfpm##*-}"
    mkdir -p build/tools && mv "$work/nfpm" "$nfpm"
  fi
  cp -r build/linux "$dir"
  cp build/appicon.png build/appicon.svg "$dir"
  build/desktop.sh "$dir/forge-studio" "$ldflags"
  for kind in bash zsh fish; do
    FORGE_STUDIO_HOME=$work/home "$dir/forge-studio" completion $kind >"$dir/completion.$kind"
  done
  arch=$(go env GOARCH)
  glibc=$(objdump -p "$dir/forge-studio" | grep -o 'GLIBC_[0-9.]*[0-9]' | sort -V | tail -1)
  for kind in deb rpm; do
    echo $kind >"$dir/package" # tells the updater to leave the binary to the package manager
    (cd "$dir" && VERSION=$version ARCH=$arch GLIBC=${glibc#GLIBC_} PUBLISHER=$publisher \
      "$nfpm" package --packager $kind --target "$bin/forge-studio_${version}_linux_$arch.$kind")
  done
}

# shellcheck shell=bash disable=SC2154
# The universal app in a DMG, and the archive that updates it. Part of build/package.sh.

can_sign_for_mac() { [ -n "${APPLE_SIGNING_IDENTITY:-}" ] && command -v codesign >/dev/null; }

sign_for_mac() {
  if can_sign_for_mac; then
    codesign --force --options runtime --timestamp --sign "$APPLE_SIGNING_IDENTITY" "$1"
    codesign --verify --strict "$1"
    return
  fi
  echo "${1#"$work"/} is unsigned: that takes a Mac and APPLE_SIGNING_IDENTITY." >&2
  if [ -d "$1" ]; then
    codesign --force --options runtime --sign - "$1" # Apple silicon starts no app without a seal
  fi
}

# notarise also staples Apple's ticket to an app or a DMG. A bare binary cannot hold one.
notarise() {
  can_sign_for_mac || return 0
  if [ -z "${APPLE_ID:-}" ]; then
    echo "$(basename "$1") is not notarised: APPLE_ID is not set." >&2
    return
  fi
  local upload=$1
  if [[ $1 != *.dmg ]]; then
    upload=$work/upload.zip
    ditto -c -k --keepParent "$1" "$upload"
  fi
  xcrun notarytool submit "$upload" --wait --apple-id "$APPLE_ID" --team-id "$APPLE_TEAM_ID" --password "$APPLE_APP_PASSWORD" | tee "$work/notary.log"
  grep -q 'status: Accepted' "$work/notary.log" # a refusal may still exit with 0
  if [[ $1 == *.dmg || $1 == *.app ]]; then
    xcrun stapler staple "$1"
  fi
}

package_darwin() {
  need_page
  local dir=$work/darwin app="$work/darwin/FORGE Studio.app" dmg=$bin/forge-studio_${version}_darwin_universal.dmg arch
  local oldest=-mmacosx-version-min=12.0
  mkdir -p "$app/Contents/MacOS" "$app/Contents/Resources"
  for arch in amd64 arm64; do
    CGO_ENABLED=1 GOARCH=$arch CGO_CFLAGS="-O2 $oldest" CGO_LDFLAGS="-framework UniformTypeIdentifiers $oldest" \
      go build -tags desktop,production -ldflags "$ldflags" -o "$work/app-$arch" .
  done
  lipo -create -output "$app/Contents/MacOS/forge-studio" "$work/app-amd64" "$work/app-arm64"
  "$release" icon build/appicon.png "$app/Contents/Resources/appicon.icns"
  sed "s/@VERSION@/${version%%-*}/" build/darwin/Info.plist >"$app/Contents/Info.plist"
  sign_for_mac "$app"
  notarise "$app"
  "$release" archive desktop darwin universal "$dir" "$bin"
  ln -s /Applications "$dir/Applications"
  hdiutil create -volname "FORGE Studio" -srcfolder "$dir" -format UDZO -ov "$dmg"
  sign_for_mac "$dmg"
  notarise "$dmg"
}

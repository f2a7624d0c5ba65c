# shellcheck shell=bash disable=SC2154
# The installer, and the archive that updates an installed copy. Part of build/package.sh.

finish_exe() {
  "$release" resources build/appicon.png "$1"
  [ -z "${WINDOWS_CERTIFICATE:-}" ] || need osslsigncode osslsigncode
  build/windows/sign.sh "$1"
}

package_windows() {
  need_page
  if ! need makensis nsis; then
    echo "The Windows installer is left out: makensis (NSIS 3.08 or later) was not found." >&2
    return
  fi
  local dir=$work/windows installer=$bin/forge-studio_${version}_windows_amd64_installer.exe wails
  # A program has a console or has none. So the same one is linked twice: shortcuts open the .exe,
  # and a terminal takes the .com first, which it waits for and whose output it shows.
  CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build -tags desktop,production -ldflags "$ldflags -H windowsgui" -o "$dir/forge-studio.exe" .
  CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build -tags desktop,production -ldflags "$ldflags" -o "$dir/forge-studio.com" .
  finish_exe "$dir/forge-studio.exe"
  finish_exe "$dir/forge-studio.com"
  "$release" archive desktop windows amd64 "$dir" "$bin"
  "$release" icon build/appicon.png "$work/appicon.ico"
  wails=$(go list -m -f '{{.Dir}}' github.com/wailsapp/wails/v2)
  makensis -V2 -WX -DVERSION="$version" -DNUMBERS="${version%%-*}.0" -DPUBLISHER="$publisher" -DPROGRAMS="$dir" -DICON="$work/appicon.ico" \
    -DWEBVIEW2="$wails/internal/webview2runtime/MicrosoftEdgeWebview2Setup.exe" -DOUTPUT="$installer" build/windows/installer.nsi
}

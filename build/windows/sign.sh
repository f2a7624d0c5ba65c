#!/usr/bin/env bash
# sign.sh FILE adds an Authenticode signature with WINDOWS_CERTIFICATE, a PKCS #12 file in base64,
# and WINDOWS_CERTIFICATE_PASSWORD. WINDOWS_TIMESTAMP_URL keeps it valid after the certificate ends.
set -euo pipefail

if [ -z "${WINDOWS_CERTIFICATE:-}" ]; then
  echo "$(basename "$1") is unsigned: WINDOWS_CERTIFICATE is not set." >&2
  exit 0
fi
secrets=$(mktemp -d)
trap 'rm -rf "$secrets"' EXIT
base64 --decode <<<"$WINDOWS_CERTIFICATE" >"$secrets/certificate"
printf %s "${WINDOWS_CERTIFICATE_PASSWORD:-}" >"$secrets/password"
osslsigncode sign -pkcs12 "$secrets/certificate" ${WINDOWS_CERTIFICATE_PASSWORD:+-readpass "$secrets/password"} \
  -h sha256 -n "FORGE Studio" ${WINDOWS_TIMESTAMP_URL:+-ts "$WINDOWS_TIMESTAMP_URL"} -in "$1" -out "$secrets/signed" </dev/null
cat "$secrets/signed" >"$1"

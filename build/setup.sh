#!/bin/sh
# Installs the system packages that building (`setup.sh build`) or testing (`setup.sh test`) needs,
# where they are missing. On Debian and Ubuntu it uses apt; elsewhere it says what to install.
set -eu

packages="build-essential pkg-config libgtk-3-dev libwebkit2gtk-4.1-dev"
if [ "${1:-build}" = test ]; then
  packages="$packages python3 python3-venv python3-numpy python3-scipy python3-h5py python3-nibabel python3-pydicom
    octave bart hdf5-tools ismrmrd-tools dcm2niix dcmtk slurmctld slurmd slurm-client munge qemu-user time
    osslsigncode openssl xvfb xauth xdotool imagemagick chromium libgl1-mesa-dri fonts-dejavu-core"
fi

for tool in go npm; do
  command -v $tool >/dev/null || { echo "Install Go 1.26 and Node 20.19 or later first: $tool was not found." >&2; exit 1; }
done

if ! command -v dpkg-query >/dev/null; then
  if [ "$(uname)" = Linux ]; then
    echo "This is not Debian or Ubuntu. If a step fails, install the equivalents of:" $packages >&2
  fi
  exit 0
fi

missing=""
for package in $packages; do
  [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing:$missing" >&2
as_root=""
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $missing

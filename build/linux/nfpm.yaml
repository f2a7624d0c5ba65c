name: forge-studio
version: ${VERSION}
arch: ${ARCH}
section: science
priority: optional
maintainer: ${PUBLISHER}
description: |-
  Turn raw MRI data into images
  FORGE Studio runs Siemens TWIX and ISMRMRD scans through reconstruction
  workflows, in a window or on the command line. It is research software,
  and not for diagnosis.
suggests: [python3-numpy, octave]
recommends: [xdg-utils]
overrides:
  deb:
    depends:
      - libc6 (>= ${GLIBC})
      - libgtk-3-0 | libgtk-3-0t64
      - libwebkit2gtk-4.1-0
  rpm:
    # Libraries, since each distribution has its own names for their packages.
    depends:
      - libc.so.6(GLIBC_${GLIBC})(64bit)
      - libgtk-3.so.0()(64bit)
      - libwebkit2gtk-4.1.so.0()(64bit)
rpm:
  buildhost: localhost
umask: 0o022
contents:
  - { src: forge-studio, dst: /usr/bin/forge-studio, file_info: { mode: 0o755 } }
  - { dst: /usr/share/forge-studio, type: dir }
  - { src: package, dst: /usr/share/forge-studio/package }
  - { src: forge-studio.desktop, dst: /usr/share/applications/forge-studio.desktop }
  - { src: mime.xml, dst: /usr/share/mime/packages/forge-studio.xml }
  - { src: appicon.png, dst: /usr/share/icons/hicolor/512x512/apps/forge-studio.png }
  - { src: appicon.svg, dst: /usr/share/icons/hicolor/scalable/apps/forge-studio.svg }
  - { src: completion.bash, dst: /usr/share/bash-completion/completions/forge-studio }
  - { src: completion.fish, dst: /usr/share/fish/vendor_completions.d/forge-studio.fish }
  - { src: completion.zsh, dst: /usr/share/zsh/vendor-completions/_forge-studio, packager: deb }
  - { src: completion.zsh, dst: /usr/share/zsh/site-functions/_forge-studio, packager: rpm }

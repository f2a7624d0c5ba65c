palette_version: 1
id: auto-reconstruct
display_name: Automatic reconstruction
category: Reconstruction
description: Picks FFT, SENSE, compressed sensing or non-Cartesian SENSE to suit the scan, with default settings.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: reconstruct
      name: Automatic reconstruction
      module: auto-reconstruct
      params:
        write_phase:
          type: bool
          label: Write phase image
          description: Save the phase, in radians, beside the magnitude.
          default: false

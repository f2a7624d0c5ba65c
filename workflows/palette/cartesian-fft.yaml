palette_version: 1
id: cartesian-fft
display_name: FFT reconstruction
category: Reconstruction
description: Reconstructs a fully sampled Cartesian or EPI scan by FFT and root-sum-of-squares.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: fft
      name: FFT reconstruction
      module: cartesian-fft
      params:
        write_phase:
          type: bool
          label: Write phase image
          description: Save the phase, in radians, beside the magnitude.
          default: false
        whiten:
          type: bool
          label: Whiten noise
          description: Balance the channels by the scan's noise lines, where it has any.
          default: true
          group: Advanced
        pocs_iterations:
          type: int
          label: Partial Fourier iterations
          description: POCS iterations that complete partial Fourier and asymmetric echoes. 0 fills with zeros.
          default: 6
          min: 0
          max: 100
          group: Advanced

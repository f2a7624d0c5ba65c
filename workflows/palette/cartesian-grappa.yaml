palette_version: 1
id: cartesian-grappa
display_name: GRAPPA
category: Reconstruction
description: Fills in the missing lines of a regularly undersampled scan from their neighbours.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: grappa
      name: GRAPPA
      module: cartesian-grappa
      params:
        regularisation:
          type: float
          label: Regularisation
          description: Weight of the Tikhonov penalty on the kernel. More gives less noise and more aliasing.
          default: 0.001
          min: 0
          max: 1
          scale: log
        write_phase:
          type: bool
          label: Write phase image
          description: Save the phase, in radians, beside the magnitude.
          default: false
        calibration_size:
          type: int
          label: Calibration size
          description: The most lines that are used along each axis of the k-space centre.
          default: 32
          min: 8
          max: 64
          group: Advanced
        pocs_iterations:
          type: int
          label: Partial Fourier iterations
          description: POCS iterations that complete partial Fourier and asymmetric echoes. 0 fills with zeros.
          default: 6
          min: 0
          max: 100
          group: Advanced

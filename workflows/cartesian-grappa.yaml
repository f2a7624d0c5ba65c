schema_version: 1
id: cartesian-grappa
name: Cartesian GRAPPA
version: 1
description: Regularly undersampled scans. It copes with an object that is larger than the field of view.
author: FORGE Studio
tags: [cartesian, parallel-imaging]

inputs:
  formats: [twix, ismrmrd]

stages:
  - name: Compress coils
    type: preprocessing
    backend: forge
    passthrough_inputs: true
    steps:
      - id: compress
        name: Coil compression
        module: coil-compression
        params:
          virtual_coils:
            type: int
            label: Virtual coils
            description: Fewer are faster. 0 keeps as many as carry signal.
            default: 0
            min: 0
            max: 128
          whiten:
            type: bool
            label: Whiten noise
            description: Balance the channels by the scan's noise lines, where it has any.
            default: true
            group: Advanced

  - name: Reconstruct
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

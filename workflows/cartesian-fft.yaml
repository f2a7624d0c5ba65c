schema_version: 1
id: cartesian-fft
name: Cartesian FFT
version: 1
description: Fully sampled Cartesian and EPI scans, in 2-D or 3-D.
author: FORGE Studio
tags: [cartesian, direct]

inputs:
  formats: [twix, ismrmrd]

stages:
  - name: Reconstruct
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

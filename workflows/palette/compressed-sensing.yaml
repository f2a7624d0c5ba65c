palette_version: 1
id: compressed-sensing
display_name: Compressed sensing
category: Reconstruction
description: Reconstructs a randomly undersampled Cartesian scan with coil maps and a sparsity penalty.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: cs
      name: Compressed sensing
      module: compressed-sensing
      params:
        penalty:
          type: enum
          label: Penalty
          description: Wavelets keep texture; total variation favours flat regions with sharp edges.
          default: wavelet
          values: [wavelet, tv]
          labels:
            wavelet: L1-wavelet (FISTA)
            tv: Total variation (ADMM)
        regularisation:
          type: float
          label: Regularisation
          description: Weight of the penalty, as a share of the bright end of the image. More gives a smoother image.
          default: 0.004
          min: 0
          max: 1
          scale: log
        iterations:
          type: int
          label: Iterations
          description: High acceleration and weak regularisation need more.
          default: 20
          min: 1
          max: 1000
        write_phase:
          type: bool
          label: Write phase image
          description: Save the phase, in radians, beside the magnitude.
          default: false
        pocs_iterations:
          type: int
          label: Partial Fourier iterations
          description: POCS iterations that complete partial Fourier and asymmetric echoes. 0 fills with zeros.
          default: 6
          min: 0
          max: 100
          group: Advanced

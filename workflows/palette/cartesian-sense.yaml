palette_version: 1
id: cartesian-sense
display_name: SENSE
category: Reconstruction
description: Unfolds an undersampled Cartesian scan with coil maps, by conjugate gradients.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: sense
      name: SENSE
      module: cartesian-sense
      params:
        regularisation:
          type: float
          label: Regularisation
          description: Weight of the penalty on differences between neighbours. More gives less noise and a softer image. It does not depend on the scale of the data.
          default: 0.002
          min: 0
          max: 1
          scale: log
        iterations:
          type: int
          label: Iterations
          description: The solver stops earlier once it has converged.
          default: 30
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

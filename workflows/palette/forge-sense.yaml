palette_version: 1
id: forge-sense
display_name: FORGE SENSE
category: Reconstruction
description: Field-corrected SENSE with the parameters and file names of forgeSense.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: forge_sense
      name: FORGE SENSE
      module: forgeSense
      params:
        fourier_transform:
          type: enum
          label: Fourier transform
          description: The DFTs are exact, and far slower.
          default: NUFFT
          values: [NUFFT, DFT, DFTGrads]
          labels:
            NUFFT: NUFFT
            DFT: DFT
            DFTGrads: DFT with field gradients
        time_segments:
          type: int
          label: Time segments
          description: For off-resonance correction with the file's FieldMap. 0 picks enough; 1 turns it off.
          default: 0
          min: 0
          max: 64
        time_seg_interp:
          type: enum
          label: Time interpolator
          description: How the time segments are blended.
          default: minmax
          values: [hanning, minmax, histo]
          labels:
            hanning: Hanning
            minmax: Min-max
            histo: Histogram
          group: Advanced
        iterations:
          type: int
          label: Iterations
          description: The solver stops earlier once it has converged.
          default: 20
          min: 1
          max: 1000
        beta:
          type: float
          label: Roughness penalty
          description: Weight of a quadratic penalty on first differences.
          default: 0
          min: 0
          max: 1000000000000
          scale: log
        dims2penalize:
          type: int
          label: Penalised dimensions
          description: 2 smooths within planes; 3 also between them.
          default: 2
          min: 2
          max: 3
          group: Advanced

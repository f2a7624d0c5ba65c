palette_version: 1
id: noncartesian-sense
display_name: Non-Cartesian SENSE
category: Reconstruction
description: Reconstructs any 2-D or 3-D trajectory, with the file's SENSEMap, FieldMap and PhaseMaps where it has them.
tags: [built-in]

stage:
  name: Reconstruct
  type: reconstruction
  backend: forge
  steps:
    - id: sense
      name: Non-Cartesian SENSE
      module: noncartesian-sense
      params:
        regularisation:
          type: float
          label: Regularisation
          description: Weight of the penalty on differences between neighbours. More gives less noise and a softer image. It does not depend on the scale of the data.
          default: 0.005
          min: 0
          max: 1
          scale: log
        iterations:
          type: int
          label: Iterations
          description: The solver stops earlier once it has converged.
          default: 20
          min: 1
          max: 1000
        time_segments:
          type: int
          label: Time segments
          description: For off-resonance correction with the file's FieldMap. 0 picks enough; 1 turns it off.
          default: 0
          min: 0
          max: 64
        write_phase:
          type: bool
          label: Write phase image
          description: Save the phase, in radians, beside the magnitude.
          default: false
        density_compensation:
          type: bool
          label: Density compensation
          description: Weight the samples by their density, so that far fewer iterations are needed.
          default: true
          group: Advanced
        trajectory_units:
          type: enum
          label: Trajectory units
          description: Automatic takes a trajectory within ±0.5 as normalised, and a wider one as cycles.
          default: auto
          values: [auto, normalised, cycles, radians, per_metre]
          labels:
            auto: Automatic
            normalised: Normalised (±0.5)
            cycles: Cycles per field of view
            radians: Radians (±π)
            per_metre: Cycles per metre
          group: Advanced

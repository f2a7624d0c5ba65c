schema_version: 1
id: noncartesian-sense
name: Non-Cartesian SENSE
version: 1
description: Radial, spiral and other trajectories, with off-resonance and shot phase correction where the file has the maps.
author: FORGE Studio
tags: [non-cartesian, parallel-imaging]

inputs:
  formats: [twix, ismrmrd]

stages:
  - name: Calibrate
    type: preprocessing
    backend: forge
    passthrough_inputs: true
    steps:
      - id: espirit
        name: ESPIRiT coil maps
        module: espirit
        params:
          virtual_coils:
            type: int
            label: Virtual coils
            description: Fewer are faster. 0 keeps as many as carry signal.
            default: 0
            min: 0
            max: 128
          crop:
            type: float
            label: Background cut-off
            description: Maps are zero where the ESPIRiT eigenvalue is lower. Lower it if parts of the object are cut away; 0 keeps everything.
            default: 0.8
            min: 0
            max: 0.99
            step: 0.05
          calibration_size:
            type: int
            label: Calibration size
            description: The most lines that are used along each axis of the k-space centre.
            default: 24
            min: 8
            max: 64
            group: Advanced
          kernel_size:
            type: int
            label: Kernel size
            description: Width of the calibration kernel. 0 picks one that suits the calibration data.
            default: 0
            min: 0
            max: 8
            group: Advanced
          threshold:
            type: float
            label: Singular value threshold
            description: Kernels weaker than this share of the strongest count as noise.
            default: 0.02
            min: 0.0001
            max: 0.5
            scale: log
            group: Advanced
          whiten:
            type: bool
            label: Whiten noise
            description: Balance the channels by the scan's noise lines, where it has any.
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

  - name: Reconstruct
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

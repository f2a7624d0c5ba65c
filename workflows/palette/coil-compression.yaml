palette_version: 1
id: coil-compression
display_name: Coil compression
category: Calibration
description: Whitens the channels and finds the few virtual coils that carry their signal.
tags: [built-in]

stage:
  name: Compress coils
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

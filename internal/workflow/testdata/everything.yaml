schema_version: 1
id: everything
name: Every key
version: 1
description: Uses each key of the format once.
author: Département
tags: [test]
python_requirements: requirements.txt
yarra:
  anything: [goes]
protocol_match:
  patterns: ["*mre*"]
  priority: 10
viewer:
  base_colormap: gray
  show_crosshairs: true
  show_colorbar: false
inputs:
  formats: [twix, ismrmrd]
  main:
    description: A spiral scan
  calibration:
    required: true
    source: file
    sources:
      file:
        description: A separate scan
    acquisition:
      trajectory: spiral
      fully_sampled: true
      contrast: multi-echo
      description: Two echoes, 1 ms apart
stages:
  - name: Reconstruction
    type: reconstruction
    backend: forge
    timeout: 20m
    passthrough_inputs: true
    steps:
      - id: sense
        name: SENSE
        module: forgeSense
        params:
          iterations:
            type: int
            label: Iterations
            default: 20
            min: 1
            max: 500
            step: 1
          beta:
            type: float
            description: Weight of the penalty
            default: 0.001
            min: 0
            max: 0.5
            scale: log
            precision: 4
            unit: µm
            group: Advanced
            flag: B
          verbose:
            type: bool
            default: true
          fourier_transform:
            type: enum
            values: [NUFFT, DFT]
            labels:
              DFT: Exact
            default: NUFFT
          dims2penalize: { type: enum, values: [2, 3], labels: { 2: In plane }, default: 2 }
          label: { type: string, default: 1.10 }
          atlas: { type: string, file_picker: true }
          size: { type: int_array, default: [64, 64] }
          fov: { type: float_array, default: [0.24, 1] }
  - name: Brain mask
    type: interactive
    backend: python
    module: hd-bet-masking
    auto_method: hd-bet
    allow_manual_edit: true
    auto_approve: false
  - name: Stiffness
    type: postprocessing
    backend: runmat
    enabled: false
    steps:
      - id: invert
        name: Inversion
        module: invert
        enabled: true
    output:
      filename_template: "{input_basename}_result.nii"
      keep_intermediate: true
      subdirectory: maps
      overlay_on_reconstruction: true
      files:
        - id: stiffness
          filename_template: "{input_basename}_stiffness.nii"
          description: Shear stiffness
          colormap: viridis
          window: [0, 8]

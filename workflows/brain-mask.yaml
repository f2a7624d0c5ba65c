schema_version: 1
id: brain-mask
name: Brain mask
version: 1
description: Reconstructs a head scan, masks the brain, and lets you correct the mask before it is applied.
author: FORGE Studio
tags: [brain, interactive]

inputs:
  formats: [twix, ismrmrd]

stages:
  - name: Reconstruct
    type: reconstruction
    backend: forge
    steps:
      - id: reconstruct
        name: Automatic reconstruction
        module: auto-reconstruct

  - name: Review the mask
    type: interactive
    backend: forge
    passthrough_inputs: true
    allow_manual_edit: true
    steps:
      - id: mask
        name: Brain mask
        module: brain-mask
        params:
          threshold:
            type: float
            label: Threshold
            description: Scales the automatic intensity threshold. Lower it for a larger mask.
            default: 1
            min: 0.1
            max: 3
            step: 0.05
          bridge_mm:
            type: float
            label: Cut bridges
            description: Links to the scalp are cut where their radius is smaller than this.
            default: 5
            min: 0
            max: 30
            unit: mm
            group: Advanced

  - name: Apply the mask
    type: postprocessing
    backend: forge
    steps:
      - id: apply
        name: Apply mask
        module: apply-mask

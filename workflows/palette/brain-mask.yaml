palette_version: 1
id: brain-mask
display_name: Brain mask
category: Masking
description: Makes a mask of the brain from a magnitude image, and waits for you to review it.
tags: [built-in]

stage:
  name: Review the mask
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

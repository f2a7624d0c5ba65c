palette_version: 1
id: normalise-image
display_name: Normalise
category: Post-processing
description: Scales the image so that a percentile becomes 1. Needs NumPy and NiBabel.
tags: [example, python]
stage:
  name: Normalise
  type: postprocessing
  backend: python
  steps:
    - id: normalise
      name: Normalise
      module: normalise-image
      params:
        percentile: { type: float, label: Percentile, default: 99, min: 50, max: 100, step: 0.5, unit: '%' }

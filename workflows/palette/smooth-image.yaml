palette_version: 1
id: smooth-image
display_name: Smooth
category: Post-processing
description: Smooths the image with a Gaussian, in MATLAB or GNU Octave.
tags: [example, matlab]
stage:
  name: Smooth
  type: postprocessing
  backend: matlab
  steps:
    - id: smooth
      name: Smooth
      module: smooth-image
      params:
        fwhm_mm: { type: float, label: Width (FWHM), default: 3, min: 0, max: 30, step: 0.5, unit: mm }

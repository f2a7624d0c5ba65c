palette_version: 1
id: apply-mask
display_name: Apply mask
category: Masking
description: Sets the image to zero outside the mask.
tags: [built-in]

stage:
  name: Apply the mask
  type: postprocessing
  backend: forge
  steps:
    - id: apply
      name: Apply mask
      module: apply-mask

palette_version: 1
id: mean-image
display_name: Mean over frames
category: Post-processing
description: Averages the frames of a series, in Julia.
tags: [example, julia]
stage:
  name: Mean over frames
  type: postprocessing
  backend: julia
  steps:
    - id: mean
      name: Mean over frames
      module: mean-image
      params:
        skip: { type: int, label: Frames to skip, description: Leaves out the first frames., default: 0, min: 0 }

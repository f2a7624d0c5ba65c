schema_version: 1
id: review
name: Review a mask
version: 1
stages:
  - name: Reconstruct
    type: reconstruction
    backend: forge
    steps:
      - { id: fft, module: cartesian-fft }
  - name: Check the mask
    type: interactive
    backend: forge
    steps:
      - { id: mask, module: brain-mask }
  - name: Keep the mask
    type: postprocessing
    backend: command
    steps:
      - { id: keep, module: cp, args: ['{input}', '{output_dir}'] }

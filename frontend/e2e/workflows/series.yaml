schema_version: 1
id: series
name: Review a series
version: 1
stages:
  - name: Check the masks
    type: interactive
    backend: command
    steps:
      - { id: copy, module: cp, args: ['{input}', '{output_dir}/masks.nii'] }

schema_version: 1
id: every-type
name: Every type
version: 1
inputs:
  calibration: { required: true, acquisition: { description: A short prescan } }
stages:
  - name: Needs a program
    type: preprocessing
    backend: command
    steps:
      - { id: absent, module: no-such-program }
  - name: Keep the values
    type: custom
    backend: command
    steps:
      - id: keep
        module: cp
        args: ['{config}', '{output_dir}/values.json']
        params:
          count: { type: int, label: Count, default: 3, min: 1, max: 9 }
          weight: { type: float, label: Weight, default: 0.01, min: 0.0001, max: 1, scale: log, unit: a.u. }
          flip: { type: bool, label: Flip, default: false }
          order: { type: enum, label: Order, default: 1, values: [1, 2], labels: { 1: Linear, 2: Square } }
          note: { type: string, label: Note, default: '' }
          atlas: { type: string, label: Atlas, default: '', file_picker: true }
          size: { type: int_array, label: Size, default: [4, 4], group: Advanced }
          shift: { type: float_array, label: Shift, default: [0, 0], group: Advanced }

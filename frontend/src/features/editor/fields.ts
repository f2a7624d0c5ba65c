// What the inspector offers for each part of a workflow, and how a field's text becomes a YAML value.
import { valueText } from '../../components/format'

export type Kind = 'text' | 'prose' | 'number' | 'words' | 'numbers' | 'lines' | 'scalars' | 'labels'

export type FieldSpec = { key: string; label: string; hint?: string } & (
  { kind?: Kind } | { kind: 'switch'; unset: boolean } | { kind: 'choice'; options: readonly string[] }
)

const flag = (key: string, label: string, unset: boolean, hint?: string): FieldSpec => ({
  key,
  label,
  kind: 'switch',
  unset,
  hint,
})

export const workflowFields: Record<string, FieldSpec[]> = {
  Workflow: [
    { key: 'name', label: 'Name' },
    { key: 'id', label: 'Id', hint: "Also the file's name." },
    { key: 'description', label: 'Description', kind: 'prose' },
    { key: 'version', label: 'Version', kind: 'number' },
    { key: 'author', label: 'Author' },
    { key: 'tags', label: 'Tags', kind: 'words' },
    {
      key: 'python_requirements',
      label: 'Python requirements',
      hint: 'A file beside the workflow, such as requirements.txt.',
    },
  ],
  Input: [
    {
      key: 'protocol_match.patterns',
      label: 'Protocols',
      kind: 'words',
      hint: 'Scans with such a protocol get this workflow: *mprage*, t1_*',
    },
    { key: 'protocol_match.priority', label: 'Priority', kind: 'number' },
    { key: 'inputs.formats', label: 'Formats', kind: 'words', hint: 'twix, ismrmrd; empty for any.' },
    flag('inputs.calibration.required', 'Needs calibration', false),
    {
      key: 'inputs.calibration.acquisition.description',
      label: 'Calibration scan',
      hint: 'What to pick as a second file. With text here, the Setup tab offers one.',
    },
  ],
  Viewer: [
    { key: 'viewer.base_colormap', label: 'Colormap' },
    flag('viewer.show_crosshairs', 'Crosshair', true),
    flag('viewer.show_colorbar', 'Colour bar', false),
  ],
}

export const stageFields: FieldSpec[] = [
  { key: 'name', label: 'Name' },
  {
    key: 'type',
    label: 'Type',
    kind: 'choice',
    options: ['preprocessing', 'reconstruction', 'postprocessing', 'custom', 'interactive'],
  },
  { key: 'backend', label: 'Backend', kind: 'choice', options: ['forge', 'python', 'matlab', 'julia', 'command'] },
  { key: 'description', label: 'Description', kind: 'prose' },
  { key: 'timeout', label: 'Timeout', hint: 'Such as 90s or 20m.' },
  flag('passthrough_inputs', 'Pass inputs on', false, "The next stage gets this stage's outputs, and then its inputs."),
]

export const gateFields: FieldSpec[] = [
  { key: 'module', label: 'Module', hint: 'Makes the first result, if the stage has no steps.' },
  { key: 'auto_method', label: 'Automatic method' },
  flag('allow_manual_edit', 'Allow editing', true),
  flag('auto_approve', 'Approve unseen', false),
]

export const outputFields: FieldSpec[] = [
  { key: 'output.filename_template', label: 'File name', hint: 'Such as {input_basename}_recon.nii' },
  { key: 'output.subdirectory', label: 'Subfolder' },
  flag('output.keep_intermediate', 'Keep its files', true),
  flag('output.overlay_on_reconstruction', 'Show as overlay', false),
]

export const displayFields: FieldSpec[] = [
  { key: 'filename_template', label: 'File', hint: 'Such as {input_basename}_t2.nii or *_mask.nii' },
  { key: 'description', label: 'Listed as' },
  { key: 'colormap', label: 'Colormap' },
  { key: 'window', label: 'Window', kind: 'numbers', hint: 'The lowest and highest value shown, such as 0, 200.' },
]

export const stepFields: FieldSpec[] = [
  { key: 'name', label: 'Name' },
  { key: 'id', label: 'Id' },
  {
    key: 'module',
    label: 'Module',
    hint: 'A script, a program or a built-in module. my-filter is the file my_filter.py, .m or .jl.',
  },
]

export const commandFields: FieldSpec[] = [
  {
    key: 'args',
    label: 'Arguments',
    kind: 'lines',
    hint: 'One on each line. {input}, {inputs}, {output_dir}, {input_basename}, {calibration} and {a_parameter} are filled in.',
  },
  {
    key: 'outputs',
    label: 'Outputs',
    kind: 'words',
    hint: 'Such as *.nii; empty passes on all that the program made.',
  },
]

export function paramFields(type: string): FieldSpec[] {
  const numeric = /^(int|float)/.test(type)
  const kind = type.endsWith('_array') ? 'numbers' : numeric || type === 'enum' ? 'number' : 'text'
  const specs: (FieldSpec | false)[] = [
    {
      key: 'type',
      label: 'Type',
      kind: 'choice',
      options: ['int', 'float', 'bool', 'enum', 'string', 'int_array', 'float_array'],
    },
    { key: 'label', label: 'Label' },
    type === 'enum' && { key: 'values', label: 'Values', kind: 'scalars' },
    type === 'enum' && { key: 'labels', label: 'Labels', kind: 'labels', hint: 'One "value: label" on each line.' },
    type === 'bool' ? flag('default', 'Default', false) : { key: 'default', label: 'Default', kind },
    ...['Min', 'Max', 'Step', 'Precision'].map(
      (label) => numeric && ({ key: label.toLowerCase(), label, kind: 'number' } as const),
    ),
    numeric && { key: 'scale', label: 'Scale', kind: 'choice', options: ['linear', 'log'] },
    numeric && { key: 'unit', label: 'Unit' },
    type === 'string' && flag('file_picker', 'Pick a file', false),
    { key: 'group', label: 'Group' },
    { key: 'description', label: 'Description', kind: 'prose' },
  ]
  return specs.filter((spec) => spec !== false)
}

export const isOn = (value: unknown, unset: boolean) =>
  value == null ? unset : !/^(false|no|n|off|0)$/i.test(String(value))

export function textOf(kind: Kind, value: unknown): string {
  if (kind === 'lines' && Array.isArray(value)) return value.join('\n')
  if (kind === 'labels')
    return Object.entries(value ?? {})
      .map((pair) => pair.join(': '))
      .join('\n')
  return valueText(value)
}

/**
 * A number where text plainly is one, with a decimal point or comma. Anything else, such as the
 * ambiguous 1,000, is written as it was typed, for Go to read or refuse.
 */
function numberOrText(text: string): number | string {
  const plain = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)
  return plain ? Number(text.replace(',', '.')) : text
}

/** Undefined, for an empty field, removes the key. */
export function valueOf(kind: Kind, typed: string): unknown {
  const text = typed.trim()
  const split = (at: string | RegExp) =>
    text
      .split(at)
      .map((item) => item.trim())
      .filter(Boolean)
  if (!text) return undefined
  switch (kind) {
    case 'text':
    case 'prose':
      return text
    case 'number':
      return numberOrText(text)
    case 'words':
      return split(',')
    case 'scalars':
      return split(',').map(numberOrText)
    case 'numbers':
      // With a space or a semicolon between the numbers, a comma between digits is decimal.
      return split(/[\s;]/.test(text) ? /,?[\s;]+/ : ',').map(numberOrText)
    case 'lines':
      return split('\n')
    case 'labels':
      return Object.fromEntries(
        split('\n').map((line) => [line.split(':')[0]!.trim(), line.slice(line.indexOf(':') + 1).trim()]),
      )
  }
}

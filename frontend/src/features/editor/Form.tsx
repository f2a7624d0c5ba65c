import type { DocumentProblem } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Field } from '../../components/Field'
import { capital, valueText } from '../../components/format'
import { CommitInput } from '../../components/Input'
import { Select } from '../../components/Select'
import { Switch } from '../../components/Switch'
import { changeValue } from './change'
import { valueAt } from './document'
import { isOn, textOf, valueOf, type FieldSpec } from './fields'
import type { Path } from './slice'

/** A place in the workflow, with all that is known of the workflow. */
export interface Place {
  root: object
  path: Path
  problems: DocumentProblem[]
}

export function Form({ root, path: base, problems, fields }: Place & { fields: FieldSpec[] }) {
  const dispatch = useAppDispatch()
  const disabled = useAppSelector((state) => state.editor.readOnly)
  return fields.map((spec) => {
    const path = [...base, ...spec.key.split('.')]
    const value = valueAt(root, path)
    const set = (value: unknown) => dispatch(changeValue(path, value))
    const error = problems.find((problem) => problem.severity === 'error' && problem.path === path.join('.'))?.message
    const control = (id: string) => {
      if (spec.kind === 'switch')
        return <Switch id={id} disabled={disabled} checked={isOn(value, spec.unset)} onChange={set} />
      if (spec.kind === 'choice')
        return <Select id={id} disabled={disabled} value={valueText(value)} options={spec.options} onChange={set} />
      const kind = spec.kind ?? 'text'
      const rows = kind === 'prose' ? 3 : kind === 'lines' || kind === 'labels' ? 4 : undefined
      return (
        <CommitInput
          id={id}
          disabled={disabled}
          rows={rows}
          aria-invalid={Boolean(error)}
          value={textOf(kind, value)}
          onCommit={(text) => set(valueOf(kind, text))}
        />
      )
    }
    return (
      <Field key={spec.key} label={spec.label} hint={disabled ? undefined : spec.hint} error={error && capital(error)}>
        {control}
      </Field>
    )
  })
}

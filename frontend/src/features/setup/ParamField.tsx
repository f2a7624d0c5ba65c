import { RotateCcw } from 'lucide-react'
import type { WorkflowParam } from '../../api/generated'
import { IconBtn } from '../../components/Btn'
import { Field } from '../../components/Field'
import { figure, looseNumber, valueText } from '../../components/format'
import { Input } from '../../components/Input'
import { PathPicker } from '../../components/PathPicker'
import { Select } from '../../components/Select'
import { Slider } from '../../components/Slider'
import { Switch } from '../../components/Switch'
import { scaleOf } from './scale'

const MAX_BOXES = 6

interface Props {
  param: WorkflowParam
  /** What the user typed, which Go reads; undefined stands for the default. */
  value: unknown
  error?: string
  onChange: (value: unknown) => void
}

export function ParamField({ param, value, error, onChange }: Props) {
  const label = param.label || param.name
  const change = (next: unknown) => onChange(valueText(next) === valueText(param.default) ? undefined : next)
  return (
    <Field label={label} hint={[param.description, rangeOf(param)].filter(Boolean).join(' ')} error={error}>
      {(id) => (
        <>
          <div className="row grow controls">
            <Control
              id={id}
              label={label}
              param={param}
              value={value ?? param.default}
              error={error}
              onChange={change}
            />
            {param.unit && <span className="muted nowrap">{param.unit}</span>}
          </div>
          <IconBtn
            icon={RotateCcw}
            label={`Reset ${label}`}
            style={{ visibility: value === undefined ? 'hidden' : undefined }}
            onClick={() => onChange(undefined)}
          />
        </>
      )}
    </Field>
  )
}

function rangeOf({ min, max }: WorkflowParam): string {
  if (min === undefined) return max === undefined ? '' : `At most ${figure(max, 8)}.`
  return max === undefined ? `At least ${figure(min, 8)}.` : `From ${figure(min, 8)} to ${figure(max, 8)}.`
}

function Control({ id, label, param, value, error, onChange }: Props & { id: string; label: string }) {
  const text = valueText(value)
  const box = (short: boolean) => (
    <Input
      id={id}
      short={short}
      value={text}
      aria-invalid={Boolean(error)}
      onChange={(event) => onChange(event.target.value)}
    />
  )

  switch (param.type) {
    case 'bool':
      return <Switch id={id} checked={value === true} onChange={onChange} />
    case 'enum': {
      const options = (param.values ?? [])
        .map(valueText)
        .map((option) => [option, param.labels?.[option] ?? option] as const)
      return <Select id={id} value={text} options={options} onChange={onChange} />
    }
    case 'string':
      return param.file_picker ? (
        <PathPicker name={label} purpose="file" path={text} placeholder="None" onChange={onChange} />
      ) : (
        box(false)
      )
    case 'int':
    case 'float': {
      const scale = scaleOf(param)
      if (!scale) return box(true)
      const position = scale.positionOf(looseNumber(text)) || 0
      return (
        <>
          <Slider
            aria-label={`${label} slider`}
            aria-valuetext={text}
            min={0}
            max={scale.steps}
            value={position}
            onChange={(at) => onChange(scale.valueAt(at))}
          />
          {box(true)}
        </>
      )
    }
    case 'int_array':
    case 'float_array': {
      const length = Array.isArray(param.default) ? param.default.length : 0
      if (length === 0 || length > MAX_BOXES || !Array.isArray(value)) return box(false)
      const items = value.map(valueText)
      return items.map((item, index) => (
        <Input
          key={index}
          id={index === 0 ? id : undefined}
          aria-label={`${label} ${index + 1}`}
          aria-invalid={Boolean(error)}
          value={item}
          onChange={(event) => onChange(items.with(index, event.target.value))}
        />
      ))
    }
  }
}

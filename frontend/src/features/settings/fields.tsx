import { useState } from 'react'
import { api, messageOf } from '../../api/bindings'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Field } from '../../components/Field'
import { valueText } from '../../components/format'
import { CommitInput } from '../../components/Input'
import { Select, type Option } from '../../components/Select'
import { Switch } from '../../components/Switch'
import { settingsChanged } from './slice'
import { changeSetting, type SettingKey } from './thunks'

interface Props {
  name: SettingKey
  label: string
  hint?: string
}

export const useSetting = (key: SettingKey): unknown =>
  useAppSelector((state) =>
    key
      .split('.')
      .reduce<unknown>((section, part) => (section as Record<string, unknown>)[part], state.settings.values),
  )

/** Go reads the text as the setting's type, and says what is wrong with it. */
export function TextSetting({ name, label, hint, unit, placeholder }: Props & { unit?: string; placeholder?: string }) {
  const dispatch = useAppDispatch()
  const value = useSetting(name)
  const [error, setError] = useState('')
  const commit = (text: string) =>
    api.SetSetting(name, text).then(
      (settings) => {
        setError('')
        dispatch(settingsChanged(settings))
      },
      (error) => setError(messageOf(error)),
    )
  return (
    <Field label={label} hint={hint} error={error}>
      {(id) => (
        <>
          <CommitInput
            id={id}
            short={typeof value === 'number'}
            value={valueText(value)}
            placeholder={placeholder}
            onCommit={commit}
          />
          {unit && <span className="muted">{unit}</span>}
        </>
      )}
    </Field>
  )
}

export function SwitchSetting({ name, label, hint }: Props) {
  const dispatch = useAppDispatch()
  const value = useSetting(name)
  return (
    <Field label={label} hint={hint}>
      {(id) => <Switch id={id} checked={value === true} onChange={(on) => dispatch(changeSetting(name, on))} />}
    </Field>
  )
}

export function ChoiceSetting({ name, label, hint, options }: Props & { options: readonly Option[] }) {
  const dispatch = useAppDispatch()
  const value = useSetting(name)
  return (
    <Field label={label} hint={hint}>
      {(id) => (
        <Select
          id={id}
          value={valueText(value)}
          options={options}
          onChange={(choice) => dispatch(changeSetting(name, choice))}
        />
      )}
    </Field>
  )
}

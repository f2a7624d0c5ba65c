import { api } from '../../api/bindings'
import type { Settings } from '../../api/generated'
import { attempt, refresher } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { toasted } from '../shell/slice'
import { hardwareDetected, settingsChanged } from './slice'

type Sections = Omit<Settings, 'version' | 'theme'>
export type SettingKey = 'theme' | { [S in keyof Sections]: `${S}.${keyof Sections[S] & string}` }[keyof Sections]

export const refreshSettings = refresher(async (dispatch) => {
  dispatch(settingsChanged(await api.Settings()))
  for (const text of (await api.Notices()) ?? []) dispatch(toasted({ tone: 'warn', text }))
})

export const refreshHardware = refresher(async (dispatch) => dispatch(hardwareDetected(await api.Hardware())))

export const changeSetting = (key: SettingKey, value: unknown) =>
  attempt(async (dispatch) => dispatch(settingsChanged(await api.SetSetting(key, value))))

export const resetSettings = () =>
  attempt(async (dispatch) => {
    const text = 'Every setting goes back to its default. Your workflows, jobs and cache are kept.'
    if (await confirm({ title: 'Reset all settings?', text, yes: 'Reset', danger: true }))
      dispatch(settingsChanged(await api.ResetSettings()))
  })

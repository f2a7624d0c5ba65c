import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { HardwareReport, Settings, SettingsFolders } from '../../api/generated'
import { snapshotTaken } from '../../app/actions'

const initialState = {
  values: null as Settings | null,
  folders: null as SettingsFolders | null,
  hardware: null as HardwareReport | null,
}

export const settingsSlice = createSlice({
  name: 'settings',
  initialState,
  reducers: {
    settingsChanged(state, { payload }: PayloadAction<Settings>) {
      state.values = payload
    },
    hardwareDetected(state, { payload }: PayloadAction<HardwareReport | null>) {
      state.hardware = payload
    },
  },
  extraReducers: (builder) =>
    builder.addCase(snapshotTaken, (_, { payload }) => ({
      values: payload.settings,
      folders: payload.folders,
      hardware: payload.hardware,
    })),
  selectors: {
    selectOutputFolder: ({ values, folders }) => values?.output.folder || (folders?.jobs ?? ''),
  },
})

export const { settingsChanged, hardwareDetected } = settingsSlice.actions
export const { selectOutputFolder } = settingsSlice.selectors

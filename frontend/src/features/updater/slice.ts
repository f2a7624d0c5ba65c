import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { UpdateStatus } from '../../api/generated'

const initialState = {
  status: null as UpdateStatus | null,
  dialogOpen: false,
}

export const updaterSlice = createSlice({
  name: 'updater',
  initialState,
  reducers: {
    updateAdvanced(state, { payload }: PayloadAction<UpdateStatus>) {
      state.status = payload
    },
    updateDialogShown(state, { payload }: PayloadAction<boolean>) {
      state.dialogOpen = payload
    },
  },
})

export const { updateAdvanced, updateDialogShown } = updaterSlice.actions

import { createSlice, type PayloadAction } from '@reduxjs/toolkit'

export type MaskTool = 'brush' | 'eraser' | 'fill' | 'pan'

const initialState = {
  /** The job whose mask has strokes that are not approved yet. The voxels live in draft.ts. */
  editedJobId: '',
  tool: 'brush' as MaskTool,
  /** The brush's width in voxels. */
  size: 7,
  opacity: 0.35,
}

export const maskSlice = createSlice({
  name: 'mask',
  initialState,
  reducers: {
    maskEdited(state, { payload }: PayloadAction<string>) {
      state.editedJobId = payload
    },
    gateClosed(state, { payload }: PayloadAction<string>) {
      if (state.editedJobId === payload) state.editedJobId = ''
    },
    brushChanged(state, { payload }: PayloadAction<Partial<Omit<typeof initialState, 'editedJobId'>>>) {
      Object.assign(state, payload)
    },
  },
})

export const { maskEdited, gateClosed, brushChanged } = maskSlice.actions

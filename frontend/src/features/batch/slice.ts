import { createAction, createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { BatchConfig, Queue } from '../../api/generated'

const initialState = {
  /** Whether the Setup tab shows the batch. */
  on: false,
  queue: null as Queue | null,
  /** Grows whenever the items may have changed. */
  revision: 0,
  /** Gives each file its own match, and not the workflow that is chosen on the Setup tab. */
  ownMatch: true,
  glob: '',
  watch: '',
  slurm: false,
  autoApprove: false,
}

type Choices = Omit<typeof initialState, 'queue' | 'revision'>

/** An unfinished batch was found at the start, and the form is to show what it was started with. */
export const batchRecovered = createAction<BatchConfig>('batch/recovered')

export const batchSlice = createSlice({
  name: 'batch',
  initialState,
  reducers: {
    queueChanged(state, { payload }: PayloadAction<Queue>) {
      state.queue = payload
      state.revision++
    },
    batchChosen(state, { payload }: PayloadAction<Partial<Choices>>) {
      Object.assign(state, payload)
    },
  },
  extraReducers: (builder) =>
    builder.addCase(batchRecovered, (state, { payload: { workflow, glob, watch, slurm, options } }) => {
      Object.assign(state, {
        on: true,
        ownMatch: !workflow,
        glob,
        watch: watch?.[0] ?? '',
        slurm,
        autoApprove: options.auto_approve ?? false,
      })
    }),
  selectors: {
    selectBatchActive: ({ queue }) => queue !== null && queue.state !== 'idle' && queue.state !== 'finished',
  },
})

export const { queueChanged, batchChosen } = batchSlice.actions
export const { selectBatchActive } = batchSlice.selectors

/** The items that have ended, well or not. */
export const endedIn = ({ counts }: Queue) => (counts?.done ?? 0) + (counts?.failed ?? 0)

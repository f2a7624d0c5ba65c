import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { HistoryRecord } from '../../api/generated'
import { snapshotTaken } from '../../app/actions'

const initialState = {
  /** The running job, or the one that ran last in this window. */
  record: null as HistoryRecord | null,
}

export const jobSlice = createSlice({
  name: 'job',
  initialState,
  reducers: {
    jobChanged(state, { payload }: PayloadAction<HistoryRecord | null>) {
      state.record = payload
    },
  },
  extraReducers: (builder) =>
    builder.addCase(snapshotTaken, (state, { payload }) => {
      state.record = payload.job
    }),
  selectors: {
    selectRunning: ({ record }) => record?.state === 'running',
    /** The stage that waits for a review. */
    selectGate: ({ record }) =>
      record?.state === 'running' ? record.stages?.find(({ status }) => status === 'gated') : undefined,
  },
})

export const { jobChanged } = jobSlice.actions
export const { selectRunning, selectGate } = jobSlice.selectors

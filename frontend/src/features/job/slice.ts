import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { HistoryRecord } from '../../api/generated'
import { snapshotTaken } from '../../app/actions'
import type { RootState } from '../../app/store'
import { selectBatchActive } from '../batch/slice'

const initialState = {
  /** The running job, or the one that ran last in this window. */
  record: null as HistoryRecord | null,
  /** The job that the user started by itself, whose images the viewer comes forward for. */
  launchedId: '',
}

export const jobSlice = createSlice({
  name: 'job',
  initialState,
  reducers: {
    jobLaunched(state, { payload }: PayloadAction<string>) {
      state.launchedId = payload
    },
    jobChanged(state, { payload }: PayloadAction<HistoryRecord | null>) {
      state.record = payload
    },
  },
  extraReducers: (builder) =>
    builder.addCase(snapshotTaken, (state, { payload }) => {
      state.record = payload.job
      if (payload.job?.state === 'running') state.launchedId = payload.job.job_id
    }),
  selectors: {
    /** The stage that waits for a review. */
    selectGate: ({ record }) =>
      record?.state === 'running' ? record.stages?.find(({ status }) => status === 'gated') : undefined,
  },
})

export const { jobLaunched, jobChanged } = jobSlice.actions
export const { selectGate } = jobSlice.selectors

/** Whether a job or a batch keeps another from starting. */
export const selectRunning = (state: RootState) => state.job.record?.state === 'running' || selectBatchActive(state)

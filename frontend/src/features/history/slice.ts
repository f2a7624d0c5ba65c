import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { HistoryState } from '../../api/generated'
import { jobDeleted } from '../viewer/slice'

const initialState = {
  search: '',
  state: '' as HistoryState | '',
  selected: '',
  /** The jobs that are ticked for a comparison: at most two. */
  ticked: [] as string[],
  comparing: false,
  /** Grows whenever jobs or the cache may have changed. */
  revision: 0,
}

export const historySlice = createSlice({
  name: 'history',
  initialState,
  reducers: {
    historyChanged(state) {
      state.revision++
    },
    filterChanged(state, { payload }: PayloadAction<Partial<Pick<typeof initialState, 'search' | 'state'>>>) {
      Object.assign(state, payload, { selected: '' })
    },
    jobSelected(state, { payload }: PayloadAction<string>) {
      state.selected = payload
    },
    jobTicked(state, { payload }: PayloadAction<string>) {
      state.ticked = state.ticked.includes(payload)
        ? state.ticked.filter((id) => id !== payload)
        : [...state.ticked, payload].slice(-2)
    },
    comparisonShown(state, { payload }: PayloadAction<boolean>) {
      state.comparing = payload
    },
  },
  extraReducers: (builder) =>
    builder.addCase(jobDeleted, (state, { payload }) => {
      state.selected = ''
      state.ticked = state.ticked.filter((id) => id !== payload)
      state.revision++
    }),
})

export const { historyChanged, filterChanged, jobSelected, jobTicked, comparisonShown } = historySlice.actions

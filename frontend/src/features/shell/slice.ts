import { createSlice, nanoid, type PayloadAction } from '@reduxjs/toolkit'
import { snapshotTaken } from '../../app/actions'
import type { Tone } from '../../components/Badge'

export const TABS = ['setup', 'monitor', 'viewer', 'mask', 'history', 'workflows', 'settings'] as const
export type Tab = (typeof TABS)[number]
export const isTab = (name: string): name is Tab => TABS.includes(name as Tab)

export interface Toast {
  id: string
  tone: Tone
  text: string
}

const MAX_TOASTS = 4

const initialState = {
  ready: false,
  tab: 'setup' as Tab,
  toasts: [] as Toast[],
  welcomed: true,
  /** Shows the patient's right on the left. */
  radiological: false,
  declinedResume: '',
}

export const uiSlice = createSlice({
  name: 'ui',
  initialState,
  reducers: {
    tabChosen(state, { payload }: PayloadAction<Tab>) {
      state.tab = payload
    },
    toasted: {
      prepare: (toast: Omit<Toast, 'id'>) => ({ payload: { ...toast, id: nanoid() } }),
      reducer(state, { payload }: PayloadAction<Toast>) {
        state.toasts = [...state.toasts.filter(({ text }) => text !== payload.text), payload].slice(-MAX_TOASTS)
      },
    },
    toastDismissed(state, { payload }: PayloadAction<string>) {
      state.toasts = state.toasts.filter(({ id }) => id !== payload)
    },
    welcomeShown(state, { payload }: PayloadAction<boolean>) {
      state.welcomed = !payload
    },
    conventionChosen(state, { payload }: PayloadAction<boolean>) {
      state.radiological = payload
    },
    resumeDeclined(state, { payload }: PayloadAction<string>) {
      state.declinedResume = payload
    },
  },
  extraReducers: (builder) =>
    builder.addCase(snapshotTaken, (state, { payload: { choices } }) => {
      if (state.ready) return
      state.ready = true
      state.tab = isTab(choices.tab) ? choices.tab : 'setup'
      state.welcomed = choices.welcomed
      state.radiological = choices.radiological
      state.declinedResume = choices.declined_resume
    }),
})

export const { tabChosen, toasted, toastDismissed, welcomeShown, conventionChosen, resumeDeclined } = uiSlice.actions

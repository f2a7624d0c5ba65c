import { createSlice, type PayloadAction } from '@reduxjs/toolkit'

/** The way from the top of the YAML document to a value. */
export type Path = readonly (string | number)[]

const MAX_UNDO = 200

// The text is the whole truth: the visual editor reads it, and writes it back.
const initialState = {
  open: false,
  /** Empty for a workflow that has never been saved. */
  id: '',
  readOnly: false,
  /** The text as it was opened or last saved. */
  saved: '',
  /** Another program's version of the file, which came while there were unsaved changes. */
  outside: null as string | null,
  text: '',
  past: [] as string[],
  future: [] as string[],
  /** When the last change was typed, or 0. Typing without a pause makes one step of undo. */
  typedAt: 0,
  /** The workflow, a stage or a step. */
  selection: [] as (string | number)[],
  mode: 'visual' as 'visual' | 'yaml',
}

type Editor = typeof initialState

export const isUnsaved = ({ open, text, saved }: Editor) => open && text !== saved

function change(state: Editor, text: string, typedAt = 0): void {
  if (text === state.text) return
  const continues = typedAt > 0 && typedAt - state.typedAt < 1000
  if (!continues) state.past = [...state.past, state.text].slice(-MAX_UNDO)
  Object.assign(state, { text, typedAt, future: [] })
}

function travel(state: Editor, from: string[], to: string[]): void {
  const text = from.pop()
  if (text === undefined) return
  to.push(state.text)
  Object.assign(state, { text, typedAt: 0 })
}

export const editorSlice = createSlice({
  name: 'editor',
  initialState,
  reducers: {
    editorOpened: (_, { payload }: PayloadAction<Pick<Editor, 'id' | 'readOnly' | 'text'>>) => ({
      ...initialState,
      ...payload,
      open: true,
      saved: payload.text,
    }),
    editorClosed: () => initialState,
    textChanged(state, { payload }: PayloadAction<{ text: string; typedAt?: number }>) {
      if (!state.readOnly) change(state, payload.text, payload.typedAt)
    },
    undone: (state) => travel(state, state.past, state.future),
    redone: (state) => travel(state, state.future, state.past),
    selected(state, { payload }: PayloadAction<Path>) {
      state.selection = [...payload]
    },
    modeChosen(state, { payload }: PayloadAction<Editor['mode']>) {
      state.mode = payload
    },
    workflowSaved(state, { payload }: PayloadAction<{ id: string; text: string }>) {
      Object.assign(state, { id: payload.id, saved: payload.text, outside: null })
    },
    fileRead(state, { payload: text }: PayloadAction<string>) {
      state.outside = text !== state.saved && text !== state.text && isUnsaved(state) ? text : null
      if (state.outside !== null || text === state.saved) return
      change(state, text)
      state.saved = text
    },
    /** Takes the other program's version or keeps the user's. Undo can bring the user's back. */
    conflictSettled(state, { payload: takeOutside }: PayloadAction<boolean>) {
      if (state.outside === null) return
      if (takeOutside) change(state, state.outside)
      Object.assign(state, { saved: state.outside, outside: null })
    },
  },
})

export const {
  editorOpened,
  editorClosed,
  textChanged,
  undone,
  redone,
  selected,
  modeChosen,
  workflowSaved,
  fileRead,
  conflictSettled,
} = editorSlice.actions

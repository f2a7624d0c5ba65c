import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { Input } from '../../api/generated'
import { snapshotTaken } from '../../app/actions'
import { batchRecovered } from '../batch/slice'

const initialState = {
  input: null as Input | null,
  recent: [] as string[],
  /** Counts from 1; 0 means the last. */
  measurement: 0,
  workflowId: '',
  /** The protocol for which the user chose the workflow. */
  protocol: '',
  /** Set when the workflow was chosen ahead of a scan, and so is not to be replaced by its match. */
  pinned: false,
  /** Only what the user changed, as typed: by workflow, then by "STEP.PARAM". */
  values: {} as Record<string, Record<string, unknown> | null>,
  enabled: {} as Record<number, boolean>,
  calibration: '',
  outputDir: '',
  noCache: false,
  /** The output of making a Python environment, while that goes on. */
  environment: null as string[] | null,
}

export type Setup = typeof initialState

function choose(state: Setup, workflowId: string): void {
  if (workflowId !== state.workflowId) state.enabled = {}
  state.workflowId = workflowId
  state.protocol = state.input?.scan?.protocol ?? ''
}

export const setupSlice = createSlice({
  name: 'setup',
  initialState,
  reducers: {
    inputInspected(state, { payload }: PayloadAction<{ input: Input; measurement: number; recent: string[] }>) {
      // A calibration scan belongs to one subject, and must not follow the user to the next.
      if (payload.input.path !== state.input?.path && state.input) state.calibration = ''
      Object.assign(state, payload)
      const { scan } = payload.input
      const keep = state.pinned || !scan || (scan.protocol !== '' && scan.protocol === state.protocol)
      choose(state, (keep ? state.workflowId : '') || (scan?.matches?.[0]?.id ?? ''))
      state.pinned = false
    },
    inputCleared(state) {
      state.input = null
      state.calibration = ''
    },
    workflowChosen(state, { payload }: PayloadAction<string>) {
      choose(state, payload)
      state.pinned = !state.input
    },
    /** A value of undefined goes back to the default. */
    valueChanged(state, { payload: { key, value } }: PayloadAction<{ key: string; value: unknown }>) {
      const values = (state.values[state.workflowId] ??= {})
      if (value === undefined) delete values[key]
      else values[key] = value
    },
    valuesReset(state) {
      delete state.values[state.workflowId]
      state.enabled = {}
    },
    stageSwitched(state, { payload }: PayloadAction<{ index: number; on: boolean }>) {
      state.enabled[payload.index] = payload.on
    },
    optionsChanged(state, { payload }: PayloadAction<Partial<Pick<Setup, 'calibration' | 'outputDir' | 'noCache'>>>) {
      Object.assign(state, payload)
    },
    environmentBusy(state, { payload }: PayloadAction<boolean>) {
      state.environment = payload ? [] : null
    },
    environmentPrinted(state, { payload }: PayloadAction<string>) {
      state.environment &&= [...state.environment.slice(-3), payload]
    },
  },
  extraReducers: (builder) =>
    builder
      .addCase(batchRecovered, (state, { payload: { workflow, output_dir, options } }) => {
        Object.assign(state, {
          outputDir: output_dir,
          noCache: options.no_cache ?? false,
          calibration: options.calibration_path ?? '',
        })
        if (!workflow) return
        Object.assign(state, { workflowId: workflow, enabled: options.enabled ?? {} })
        state.values[workflow] = options.values ?? {}
      })
      .addCase(snapshotTaken, (state, { payload: { choices, recent } }) => {
        state.recent = recent ?? []
        if (state.input) return
        state.workflowId = choices.workflow
        state.protocol = choices.protocol
        state.outputDir = choices.output_dir
        state.values = choices.values ?? {}
      }),
})

export const {
  inputInspected,
  inputCleared,
  workflowChosen,
  valueChanged,
  valuesReset,
  stageSwitched,
  optionsChanged,
  environmentBusy,
  environmentPrinted,
} = setupSlice.actions

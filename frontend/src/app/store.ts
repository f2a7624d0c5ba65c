import { combineSlices, configureStore } from '@reduxjs/toolkit'
import { batchSlice } from '../features/batch/slice'
import { editorSlice } from '../features/editor/slice'
import { historySlice } from '../features/history/slice'
import { jobSlice } from '../features/job/slice'
import { maskSlice } from '../features/mask/slice'
import { monitorSlice } from '../features/monitor/slice'
import { settingsSlice } from '../features/settings/slice'
import { setupSlice } from '../features/setup/slice'
import { uiSlice } from '../features/shell/slice'
import { updaterSlice } from '../features/updater/slice'
import { viewerSlice } from '../features/viewer/slice'
import { workflowsSlice } from '../features/workflows/slice'
import { eventMiddleware } from './events'
import { mirrorMiddleware } from './mirror'

const reducer = combineSlices(
  batchSlice,
  editorSlice,
  historySlice,
  jobSlice,
  maskSlice,
  monitorSlice,
  settingsSlice,
  setupSlice,
  uiSlice,
  updaterSlice,
  viewerSlice,
  workflowsSlice,
)

export type RootState = ReturnType<typeof reducer>

export const makeStore = () =>
  configureStore({
    reducer,
    // The checks of development builds walk the whole log on every action.
    middleware: (standard) =>
      standard({ immutableCheck: false, serializableCheck: false }).concat(eventMiddleware, mirrorMiddleware),
  })

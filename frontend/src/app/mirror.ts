import type { Middleware } from '@reduxjs/toolkit'
import { shallowEqual } from 'react-redux'
import { api } from '../api/bindings'
import type { UistateChoices } from '../api/generated'
import { isUnsaved } from '../features/editor/slice'
import type { RootState } from './store'
import { attempt, refresher, type AppDispatch } from './thunk'

const choicesOf = ({ ui, setup }: RootState): UistateChoices => ({
  welcomed: ui.welcomed,
  tab: ui.tab,
  radiological: ui.radiological,
  declined_resume: ui.declinedResume,
  workflow: setup.workflowId,
  protocol: setup.protocol,
  output_dir: setup.outputDir,
  values: setup.values,
})

function unsavedIn(state: RootState): string {
  if (state.mask.editedJobId) return 'your changes to the mask'
  return isUnsaved(state.editor) ? 'your changes to the workflow' : ''
}

const remember = refresher((_, getState) => api.Remember(choicesOf(getState())))

/** Keeps Go told of the choices to restore at the next start, and of work that quitting would lose. */
export const mirrorMiddleware: Middleware<object, RootState, AppDispatch> = ({ dispatch, getState }) => {
  let timer: ReturnType<typeof setTimeout>
  return (next) => (action) => {
    const before = getState()
    const result = next(action)
    const after = getState()
    if (before.ui.ready && !shallowEqual(choicesOf(before), choicesOf(after))) {
      clearTimeout(timer)
      timer = setTimeout(() => dispatch(remember()), 150)
    }
    if (unsavedIn(before) !== unsavedIn(after)) void dispatch(attempt(() => api.SetUnsaved(unsavedIn(after))))
    return result
  }
}

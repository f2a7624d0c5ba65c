import type { ThunkDispatch, UnknownAction } from '@reduxjs/toolkit'
import { api, messageOf } from '../api/bindings'
import type { Opened, Purpose } from '../api/generated'
import { toasted } from '../features/shell/slice'
import type { RootState } from './store'

export type AppDispatch = ThunkDispatch<RootState, undefined, UnknownAction>
export type Thunk<T = Promise<void>> = (dispatch: AppDispatch, getState: () => RootState) => T

/** A thunk whose failure the user sees as a toast. */
export const attempt =
  (work: Thunk<Promise<unknown>>): Thunk =>
  async (dispatch, getState) => {
    try {
      await work(dispatch, getState)
    } catch (error) {
      dispatch(toasted({ tone: 'danger', text: messageOf(error) }))
    }
  }

/** For asking Go again: calls never overlap, so an old answer cannot replace a newer one. */
export function refresher(work: Thunk<Promise<unknown>>): () => Thunk {
  let last: Promise<void> = Promise.resolve()
  let queued = false
  return () => (dispatch) => {
    if (!queued) {
      queued = true
      last = last.then(() => {
        queued = false
        return dispatch(attempt(work))
      })
    }
    return last
  }
}

/** Shows a file dialog, and calls use unless it is cancelled. */
export const pick = (purpose: Purpose, use: (files: [Opened, ...Opened[]]) => unknown) =>
  attempt(async () => {
    const [first, ...others] = (await api.Pick(purpose)) ?? []
    if (first) await use([first, ...others])
  })

/** Runs a binding that asks where to save, and says where the file went. */
export const save = (write: () => Promise<string>) =>
  attempt(async (dispatch) => {
    const path = await write()
    if (path) dispatch(toasted({ tone: 'ok', text: `Saved ${path}` }))
  })

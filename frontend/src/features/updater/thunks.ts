import { api } from '../../api/bindings'
import { attempt, refresher, type Thunk } from '../../app/thunk'
import { updateAdvanced, updateDialogShown } from './slice'

export const refreshUpdate = refresher(async (dispatch) => dispatch(updateAdvanced(await api.UpdateStatus())))

/** Takes a step. A failure that the status explains needs no toast. */
export const advanceUpdate = (step: () => Promise<unknown>) =>
  attempt(async (dispatch, getState) => {
    const failure = await step().then(
      () => null,
      (error: unknown) => error,
    )
    await dispatch(refreshUpdate())
    if (failure && !getState().updater.status?.error) throw failure
  })

export const checkForUpdate = (): Thunk => async (dispatch, getState) => {
  dispatch(updateDialogShown(true))
  const state = getState().updater.status?.state
  if (state === 'unchecked' || state === 'current' || state === 'available')
    await dispatch(advanceUpdate(api.CheckForUpdate))
}

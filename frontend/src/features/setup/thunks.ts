import { api } from '../../api/bindings'
import { attempt, pick, type Thunk } from '../../app/thunk'
import { batchChosen } from '../batch/slice'
import { startBatch } from '../batch/thunks'
import { launch } from '../job/thunks'
import { tabChosen } from '../shell/slice'
import { selectRequest } from './request'
import { environmentBusy, inputInspected } from './slice'

export const openInput = (path: string, measurement = 0) =>
  attempt(async (dispatch) => {
    const input = await api.Inspect(path, measurement)
    dispatch(inputInspected({ input, measurement, recent: (await api.Recent()) ?? [] }))
    dispatch(batchChosen({ on: false }))
    dispatch(tabChosen('setup'))
  })

export const openSample = () => attempt(async (dispatch) => dispatch(openInput(await api.Sample())))

export const run = (): Thunk => async (dispatch, getState) => {
  const request = selectRequest(getState())
  if (getState().batch.on) await dispatch(startBatch())
  else if (request.input_path && request.workflow) await dispatch(launch(() => api.Start(request)))
  else dispatch(tabChosen('setup'))
}

export const createEnvironment = (workflowId: string) =>
  attempt(async (dispatch) => {
    dispatch(environmentBusy(true))
    await api.CreateEnvironment(workflowId).finally(() => dispatch(environmentBusy(false)))
  })

/** Whatever is picked here becomes the input, even an image: script stages take any file. */
export const pickInput = (): Thunk => (dispatch) => dispatch(pick('scan', ([file]) => dispatch(openInput(file.path))))

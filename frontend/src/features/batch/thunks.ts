import { api } from '../../api/bindings'
import { attempt, refresher, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { count } from '../../components/format'
import { refreshJob } from '../job/thunks'
import { gateClosed } from '../mask/slice'
import { mayLoseStrokes } from '../mask/strokes'
import { selectRequest } from '../setup/request'
import { tabChosen, toasted } from '../shell/slice'
import { batchChosen, batchRecovered, endedIn, queueChanged, selectBatchActive } from './slice'

export const refreshBatch = refresher(async (dispatch, getState) => {
  const wasActive = selectBatchActive(getState())
  const queue = await api.Queue()
  dispatch(queueChanged(queue))
  if (wasActive && queue.state === 'finished') {
    const { done = 0, failed = 0 } = queue.counts ?? {}
    dispatch(
      toasted({ tone: failed ? 'accent' : 'ok', text: `The batch has finished: ${done} done, ${failed} failed.` }),
    )
  }
})

/** Brings back a batch that was running, or left unfinished, when the page was last open. */
export const recoverBatch = (): Thunk => async (dispatch, getState) => {
  await dispatch(refreshBatch())
  const { batch, setup } = getState()
  const { queue } = batch
  const unfinished = queue?.config.output_dir && (selectBatchActive(getState()) || endedIn(queue) < queue.total)
  if (queue && unfinished && !setup.input) dispatch(batchRecovered(queue.config))
}

/** Calls a binding that changes the queue. */
export const changeQueue = (change: () => Promise<unknown>) =>
  attempt(async (dispatch) => {
    await change()
    await dispatch(refreshBatch())
  })

export const addToBatch =
  (paths: string[]): Thunk =>
  (dispatch, getState) => {
    dispatch(batchChosen({ on: true }))
    dispatch(tabChosen('setup'))
    return dispatch(
      changeQueue(async () => {
        const { glob, queue } = getState().batch
        const text = `Nothing new was found. Folders are searched for ${glob || queue?.default_glob}, and a file is queued once.`
        if ((await api.AddToBatch(paths, glob)) === 0) dispatch(toasted({ tone: 'accent', text }))
      }),
    )
  }

export const startBatch = (): Thunk => (dispatch, getState) => {
  const { workflow, output_dir, options } = selectRequest(getState())
  const { glob, watch, slurm, autoApprove } = getState().batch
  return dispatch(
    changeQueue(() =>
      api.StartBatch({
        workflow,
        output_dir,
        glob,
        slurm,
        options: { ...options, auto_approve: autoApprove },
        watch: watch ? [watch] : [],
        settle_seconds: 0,
        jobs: 0,
        unattended: false,
      }),
    ),
  )
}

export const cancelBatch = (): Thunk => async (dispatch, getState) => {
  const { editedJobId } = getState().mask
  if (!editedJobId || (await dispatch(mayLoseStrokes(editedJobId)))) await dispatch(changeQueue(api.CancelBatch))
}

export const clearBatch = (): Thunk => async (dispatch, getState) => {
  const text = `${count(getState().batch.queue?.total ?? 0, 'file')} and the batch's summary leave the queue. The scans, and the jobs in History, are kept.`
  if (await confirm({ title: 'Clear the queue?', text, yes: 'Clear', danger: true }))
    await dispatch(changeQueue(api.ClearBatch))
}

export const reviewJob = (jobId: string) =>
  attempt(async (dispatch, getState) => {
    const { editedJobId } = getState().mask
    if (editedJobId && editedJobId !== jobId) {
      if (!(await dispatch(mayLoseStrokes(editedJobId)))) return
      dispatch(gateClosed(editedJobId))
    }
    await api.HoldForReview(jobId)
    await dispatch(refreshJob())
    dispatch(tabChosen('mask'))
  })

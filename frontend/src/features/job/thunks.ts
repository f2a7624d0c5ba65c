import { api } from '../../api/bindings'
import type { HistoryRecord, JobAction } from '../../api/generated'
import { attempt, refresher } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { baseName, dateTime } from '../../components/format'
import { historyChanged } from '../history/slice'
import { gateClosed } from '../mask/slice'
import { mayLoseStrokes } from '../mask/strokes'
import { resumeDeclined, tabChosen } from '../shell/slice'
import { followJob } from '../viewer/thunks'
import { jobChanged, jobLaunched, selectGate, selectRunning } from './slice'

export const refreshJob = refresher(async (dispatch, getState) => {
  const before = getState().job.record
  const record = await api.ActiveJob()
  dispatch(jobChanged(record))
  if (record && !selectGate(getState())) dispatch(gateClosed(record.job_id))
  if (record?.state !== before?.state || record?.job_id !== before?.job_id) dispatch(historyChanged())
  void dispatch(followJob())
})

/** Starts a job in one of the three ways, and shows it. */
export const launch = (start: () => Promise<HistoryRecord>) =>
  attempt(async (dispatch) => {
    const record = await start()
    dispatch(jobLaunched(record.job_id))
    dispatch(jobChanged(record))
    dispatch(tabChosen('monitor'))
    await dispatch(refreshJob())
  })

export const resumeJob = (jobId: string) => launch(() => api.Resume(jobId))

export const rerunJob = (jobId: string) => launch(() => api.Rerun(jobId))

export const cancelJob = () =>
  attempt(async (dispatch, getState) => {
    const { record } = getState().job
    if (record?.state === 'running' && (await dispatch(mayLoseStrokes(record.job_id)))) await api.Cancel(record.job_id)
  })

/** Answers a gate without the mask editor's changes. */
export const decide = (jobId: string, action: JobAction) =>
  attempt(async (dispatch) => {
    if (!(await dispatch(mayLoseStrokes(jobId)))) return
    await api.Decide(jobId, action)
    dispatch(gateClosed(jobId))
  })

/** Asks once about the newest job that a crash or a power cut has interrupted. */
export const offerResume = () =>
  attempt(async (dispatch, getState) => {
    const job = (await api.History({ search: '', state: 'interrupted', offset: 0, limit: 1 })).rows?.[0]
    if (!job || job.job_id === getState().ui.declinedResume || selectRunning(getState()) || getState().batch.on) return
    const wanted = await confirm({
      title: 'Resume the interrupted job?',
      text: `${job.workflow_name} on ${baseName(job.input_path)}, started ${dateTime(job.created_at)}, did not finish. Its finished stages are kept. You can also resume it later from History.`,
      yes: 'Resume',
      no: 'Not now',
    })
    if (wanted) await dispatch(resumeJob(job.job_id))
    else dispatch(resumeDeclined(job.job_id))
  })

import { useCallback } from 'react'
import { api } from '../../api/bindings'
import { useAppSelector, useLoad } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Log } from './Log'

/** A job's log: live if it is the job that events follow, and otherwise from its folder. */
export function JobLog({ jobId }: { jobId: string }) {
  const live = useAppSelector(({ monitor }) => (monitor.jobId === jobId ? monitor.lines : null))
  return live ? <Log lines={live} /> : <StoredLog key={jobId} jobId={jobId} />
}

function StoredLog({ jobId }: { jobId: string }) {
  const revision = useAppSelector((state) => state.history.revision)
  const { data, error } = useLoad(
    useCallback(async () => (await api.JobLog(jobId)) ?? [], [jobId]),
    revision,
  )
  return error ? <Banner tone="danger">{error}</Banner> : data && <Log lines={data} />
}

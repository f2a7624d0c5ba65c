import { useCallback, useEffect, useState } from 'react'
import { api } from '../../api/bindings'
import type { Preflight } from '../../api/generated'
import { useAppSelector, useLoad, type Loaded } from '../../app/hooks'
import { selectRequest } from './request'

/** Go's verdict on the present choices. It is asked again after a job, a change of the queue, and a visit to another program. */
export function usePreflight(): Loaded<Preflight | undefined> {
  const request = useAppSelector(selectRequest)
  const jobs = useAppSelector((state) => state.history.revision)
  const queue = useAppSelector((state) => state.batch.revision)
  const [visits, setVisits] = useState(0)
  useEffect(() => {
    const returned = () => setVisits((n) => n + 1)
    addEventListener('focus', returned)
    return () => removeEventListener('focus', returned)
  }, [])
  const load = useCallback(async () => (request.workflow ? api.Preflight(request) : undefined), [request])
  return useLoad(load, jobs + queue + visits, 120)
}

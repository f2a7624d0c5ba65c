import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Badge } from '../../components/Badge'
import { baseName } from '../../components/format'
import { batchChosen, endedIn, selectBatchActive } from '../batch/slice'
import { selectGate } from '../job/slice'
import { StatusBadge } from '../job/StatusBadge'
import { tabChosen } from './slice'

/** Shows on every tab how the job or the batch stands. */
export function JobPill() {
  const dispatch = useAppDispatch()
  const record = useAppSelector((state) => state.job.record)
  const gate = useAppSelector(selectGate)
  const queue = useAppSelector((state) => (selectBatchActive(state) ? state.batch.queue : null))
  if (queue) {
    const show = () => {
      dispatch(batchChosen({ on: true }))
      dispatch(tabChosen('setup'))
    }
    return (
      <button type="button" className="row job-pill" title="Show the batch" onClick={show}>
        <Badge tone={queue.state === 'running' ? 'accent' : 'neutral'}>
          Batch {endedIn(queue)} / {queue.total}
        </Badge>
      </button>
    )
  }
  if (!record) return null
  return (
    <button
      type="button"
      className="row job-pill"
      data-job={record.job_id}
      title="Show this job in the Monitor"
      onClick={() => dispatch(tabChosen('monitor'))}
    >
      <span className="clip muted small">{baseName(record.input_path)}</span>
      <StatusBadge status={gate ? 'gated' : record.state} />
    </button>
  )
}

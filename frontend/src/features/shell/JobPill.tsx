import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { baseName } from '../../components/format'
import { selectGate } from '../job/slice'
import { StatusBadge } from '../job/StatusBadge'
import { tabChosen } from './slice'

/** Shows on every tab how the job stands. */
export function JobPill() {
  const dispatch = useAppDispatch()
  const record = useAppSelector((state) => state.job.record)
  const gate = useAppSelector(selectGate)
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

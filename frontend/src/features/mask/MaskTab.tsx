import './mask.css'
import { Brush, FileQuestion } from 'lucide-react'
import { useCallback } from 'react'
import { useAppDispatch, useAppSelector, useLoad } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { baseName, count } from '../../components/format'
import { reviewJob } from '../batch/thunks'
import { selectGate } from '../job/slice'
import { tabChosen } from '../shell/slice'
import { MaskEditor } from './MaskEditor'
import { openSession } from './session'
import { Verdict } from './Verdict'

export default function MaskTab() {
  const dispatch = useAppDispatch()
  const gate = useAppSelector(selectGate)
  const jobId = useAppSelector((state) => state.job.record?.job_id)
  const input = useAppSelector((state) => state.job.record?.input_path)
  const { next_review, counts } = useAppSelector((state) => state.batch.queue) ?? {}
  if (gate && jobId) return <Review key={gate.dir} jobId={jobId} scan={baseName(input ?? '')} stage={gate.name} />
  if (next_review) {
    return (
      <Empty
        icon={Brush}
        title={`${count(counts?.gated ?? 1, 'scan')} to review`}
        text="The rest of the batch goes on meanwhile."
      >
        <Btn look="primary" onClick={() => dispatch(reviewJob(next_review))}>
          Review the next
        </Btn>
      </Empty>
    )
  }
  return (
    <Empty
      icon={Brush}
      title="No mask is waiting"
      text="A workflow with a review stage, such as the bundled brain mask, stops here so that you can correct its mask before the job goes on."
    >
      <Btn look="primary" onClick={() => dispatch(tabChosen('setup'))}>
        Go to Setup
      </Btn>
    </Empty>
  )
}

function Review({ jobId, scan, stage }: { jobId: string; scan: string; stage: string }) {
  const dispatch = useAppDispatch()
  const { data, error, stale } = useLoad(useCallback(() => dispatch(openSession(jobId)), [dispatch, jobId]))
  if (stale) return null
  if (data) return <MaskEditor session={data} scan={scan} stage={stage} />
  return (
    <Empty
      icon={FileQuestion}
      title={`${stage} has no image to show for ${scan}`}
      text={error ?? "Look at its files in the job's folder, and then decide."}
    >
      <Verdict jobId={jobId} />
    </Empty>
  )
}

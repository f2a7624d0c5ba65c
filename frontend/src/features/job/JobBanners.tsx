import { Brush, RotateCw } from 'lucide-react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { selectBatchActive } from '../batch/slice'
import { toolName } from '../settings/tools'
import { tabChosen } from '../shell/slice'
import { selectGate } from './slice'
import { decide, resumeJob } from './thunks'

/** What the active job needs from the user, or is waiting for. */
export function JobBanners() {
  const dispatch = useAppDispatch()
  const record = useAppSelector((state) => state.job.record)
  const gate = useAppSelector(selectGate)
  const starting = useAppSelector((state) => state.monitor.live.starting)
  // A batch's own queue shows its failures, and retries them.
  const inBatch = useAppSelector(selectBatchActive)
  if (!record) return null
  const id = record.job_id

  if (gate) {
    const actions = (
      <>
        <Btn title="Pass this stage's inputs on, without its result" onClick={() => dispatch(decide(id, 'skip'))}>
          Skip
        </Btn>
        <Btn title="Go on with the automatic result, unreviewed" onClick={() => dispatch(decide(id, 'auto'))}>
          Auto-approve
        </Btn>
        <Btn look="primary" icon={Brush} onClick={() => dispatch(tabChosen('mask'))}>
          Open Mask Editor
        </Btn>
      </>
    )
    return (
      <Banner tone="warn" actions={actions}>
        The job waits for you at <strong>{gate.name}</strong>.
      </Banner>
    )
  }
  if (record.state === 'running') {
    return starting ? (
      <Banner tone="accent">Starting {toolName(starting)}. It stays open for the rest of this job.</Banner>
    ) : null
  }
  if (record.state === 'completed' || inBatch) return null
  const failed = record.state === 'failed'
  const retry = (
    <Btn look="primary" icon={RotateCw} onClick={() => dispatch(resumeJob(id))}>
      {failed ? 'Retry stage' : 'Resume'}
    </Btn>
  )
  return (
    <Banner tone={failed ? 'danger' : 'neutral'} actions={retry}>
      {failed ? <pre>{record.error}</pre> : 'This job was stopped. Its finished stages are kept.'}
    </Banner>
  )
}

import './monitor.css'
import { Activity, FolderOpen, ScanEye, Square, TimerReset } from 'lucide-react'
import { api } from '../../api/bindings'
import type { HistoryRecord } from '../../api/generated'
import { useAppDispatch, useAppSelector, useNow } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { Btn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Empty } from '../../components/Empty'
import { baseName, duration } from '../../components/format'
import { JobBanners } from '../job/JobBanners'
import { Stepper } from '../job/Stepper'
import { cancelJob, refreshJob } from '../job/thunks'
import { tabChosen } from '../shell/slice'
import { viewJob } from '../viewer/thunks'
import { Charts } from './Charts'
import { JobLog } from './JobLog'
import { Previews } from './Previews'
import { Progress } from './Progress'
import { Usage } from './Usage'

const EXTENSION_MINUTES = 15

export default function MonitorTab() {
  const dispatch = useAppDispatch()
  const record = useAppSelector((state) => state.job.record)
  const live = useAppSelector((state) => state.monitor.jobId === record?.job_id)
  if (!record) {
    return (
      <Empty
        icon={Activity}
        title="Nothing is running"
        text="Start a job on the Setup tab. Its stages, previews and log appear here as it works."
      >
        <Btn look="primary" onClick={() => dispatch(tabChosen('setup'))}>
          Go to Setup
        </Btn>
      </Empty>
    )
  }
  return (
    <div className="pane">
      <Heading record={record} />
      <JobBanners />
      <div className="monitor">
        <div className="stack">
          <Card title="Stages" className="grow">
            <div className="scroll" tabIndex={0}>
              <Stepper record={record} />
            </div>
          </Card>
          {record.state === 'running' && <Usage />}
        </div>
        <div className="stack">
          {live && record.state === 'running' && <Progress />}
          <div className="glimpses">
            {live && <Previews />}
            {live && <Charts />}
          </div>
          <JobLog jobId={record.job_id} />
        </div>
      </div>
    </div>
  )
}

function Heading({ record }: { record: HistoryRecord }) {
  const dispatch = useAppDispatch()
  const running = record.state === 'running'
  const now = useNow(running)
  const id = record.job_id
  const deadline = running && record.stages?.find(({ status }) => status === 'running')?.deadline
  const extend = attempt(async () => {
    await api.ExtendTimeout(id, EXTENSION_MINUTES)
    await dispatch(refreshJob())
  })
  return (
    <div className="toolbar">
      <h2 className="clip" title={record.input_path}>
        {baseName(record.input_path)}
      </h2>
      <span className="muted clip grow">
        {record.workflow_name}
        {!running && ` · ${duration(record.seconds)}`}
      </span>
      {deadline && (
        <>
          <span className="muted nowrap">Times out in {duration((Date.parse(deadline) - now) / 1000)}</span>
          <Btn icon={TimerReset} title={`Allow ${EXTENSION_MINUTES} minutes more`} onClick={() => dispatch(extend)}>
            Extend timeout
          </Btn>
        </>
      )}
      <Btn icon={FolderOpen} onClick={() => dispatch(attempt(() => api.ShowJob(id)))}>
        Show folder
      </Btn>
      {running && (
        <Btn look="danger" icon={Square} onClick={() => dispatch(cancelJob())}>
          Cancel
        </Btn>
      )}
      {record.state === 'completed' && (
        <Btn look="primary" icon={ScanEye} onClick={() => dispatch(viewJob(id))}>
          Open in viewer
        </Btn>
      )}
    </div>
  )
}

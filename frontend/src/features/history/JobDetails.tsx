import { FolderOpen, Play, RotateCw, ScanEye, Share, Trash2 } from 'lucide-react'
import { useCallback, useState } from 'react'
import { api } from '../../api/bindings'
import type { HistoryRecord } from '../../api/generated'
import { useAppDispatch, useAppSelector, useLoad } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { Banner } from '../../components/Banner'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { confirm } from '../../components/confirm'
import { Facts } from '../../components/Facts'
import { baseName, dateTime, duration } from '../../components/format'
import { Segmented } from '../../components/Segmented'
import { jobChanged, selectRunning } from '../job/slice'
import { Stepper } from '../job/Stepper'
import { rerunJob, resumeJob } from '../job/thunks'
import { JobLog } from '../monitor/JobLog'
import { jobDeleted } from '../viewer/slice'
import { viewJob } from '../viewer/thunks'
import { parametersOf } from './differences'
import { ExportDialog } from './ExportDialog'

const sections = [
  { value: 'summary', label: 'Summary' },
  { value: 'log', label: 'Log' },
]

const deleteJob = (jobId: string, dir = 'Its folder') =>
  attempt(async (dispatch, getState) => {
    const text = `${dir} is removed for good, with its images and its log. The scan itself is not touched.`
    if (!(await confirm({ title: 'Delete this job?', text, yes: 'Delete', danger: true }))) return
    await api.DeleteJob(jobId)
    dispatch(jobDeleted(jobId))
    if (getState().job.record?.job_id === jobId) dispatch(jobChanged(null))
  })

export function JobDetails({ jobId }: { jobId: string }) {
  const dispatch = useAppDispatch()
  const revision = useAppSelector((state) => state.history.revision)
  const active = useAppSelector(({ job }) => (job.record?.job_id === jobId ? job.record : null))
  const { data, error } = useLoad(
    useCallback(() => api.Job(jobId), [jobId]),
    revision,
  )
  const [section, setSection] = useState('summary')
  const record = active?.state === 'running' ? active : data
  return (
    <section className="pane" aria-label="The chosen job">
      {error && (
        <Banner tone="danger" actions={<Btn onClick={() => dispatch(deleteJob(jobId))}>Delete…</Btn>}>
          {error}
        </Banner>
      )}
      {record && (
        <>
          <Actions record={record} />
          <div className="stack padded grow scroll">
            <div className="row loose">
              <div className="grow">
                <h2 className="clip">{baseName(record.input_path)}</h2>
                <p className="muted clip">
                  {record.workflow_name} · {dateTime(record.created_at)} · {duration(record.seconds)}
                </p>
              </div>
              <Segmented label="Show" value={section} segments={sections} onChange={setSection} />
            </div>
            {record.error && (
              <Banner tone="danger">
                <pre>{record.error}</pre>
              </Banner>
            )}
            {section === 'log' ? <JobLog jobId={jobId} /> : <Summary record={record} />}
          </div>
        </>
      )}
    </section>
  )
}

function Actions({ record }: { record: HistoryRecord }) {
  const dispatch = useAppDispatch()
  const busy = useAppSelector(selectRunning)
  const [exporting, setExporting] = useState(false)
  const { job_id: id, state } = record
  const stopped = state !== 'completed' && state !== 'running'
  const waitHint = busy ? 'Another job is running' : undefined
  return (
    <div className="toolbar">
      {stopped && (
        <Btn look="primary" icon={Play} disabled={busy} title={waitHint} onClick={() => dispatch(resumeJob(id))}>
          Resume
        </Btn>
      )}
      <Btn look={stopped ? 'plain' : 'primary'} icon={ScanEye} onClick={() => dispatch(viewJob(id))}>
        Open in viewer
      </Btn>
      <Btn
        icon={RotateCw}
        disabled={busy}
        title={waitHint ?? 'Start a new job with the same values'}
        onClick={() => dispatch(rerunJob(id))}
      >
        Run again
      </Btn>
      {state === 'completed' && (
        <Btn icon={Share} title="Write DICOM or BIDS" onClick={() => setExporting(true)}>
          Export…
        </Btn>
      )}
      {exporting && <ExportDialog jobId={id} onClose={() => setExporting(false)} />}
      <span className="grow" />
      <IconBtn icon={FolderOpen} label="Show the folder" onClick={() => dispatch(attempt(() => api.ShowJob(id)))} />
      <IconBtn
        icon={Trash2}
        label="Delete this job"
        disabled={state === 'running'}
        onClick={() => dispatch(deleteJob(id, record.job_dir))}
      />
    </div>
  )
}

function Summary({ record }: { record: HistoryRecord }) {
  const parameters = [...parametersOf(record)]
  return (
    <>
      <Card title="Stages">
        <Stepper record={record} />
      </Card>
      {parameters.length > 0 && (
        <Card title="Parameters">
          <Facts rows={parameters} />
        </Card>
      )}
      <Card title="Origin">
        <Facts
          rows={[
            ['Input', record.input_path],
            ['Measurement', record.options.measurement],
            ['Calibration', record.options.calibration_path],
            ['Folder', record.job_dir],
            ['Job id', record.job_id],
            ['Made by', `FORGE Studio ${record.app_version} on ${record.host}`],
          ]}
        />
      </Card>
    </>
  )
}

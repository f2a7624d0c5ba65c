import './stepper.css'
import { FileText, Image as ImageIcon } from 'lucide-react'
import { FIRST_RUN, type HistoryRecord, type HistoryStage, type HistoryStatus } from '../../api/generated'
import { useAppDispatch, useNow } from '../../app/hooks'
import { baseName, count, duration } from '../../components/format'
import { viewJob } from '../viewer/thunks'
import { looks, StatusIcon } from './StatusBadge'

const MAX_FILES = 4
const UNRUN: HistoryStatus[] = ['pending', 'cached', 'skipped']

/** A job's stages, each with its status, duration and files. */
export function Stepper({ record }: { record: HistoryRecord }) {
  const now = useNow(record.state === 'running')
  return (
    <ol className="stepper" aria-label="Stages">
      {record.stages?.map((stage, index) => {
        const { tone, label } = looks[stage.status]
        const ticking = stage.status === 'running' && record.state === 'running'
        const seconds = ticking && stage.started_at ? (now - Date.parse(stage.started_at)) / 1000 : stage.seconds
        return (
          <li key={index}>
            <span className={`marker ${tone}`}>
              <StatusIcon status={stage.status} />
            </span>
            <div className="grow">
              <div className="row">
                <h3 className="clip grow" title={stage.name}>
                  {stage.name}
                </h3>
                {seconds > 0 && <span className="muted small nowrap">{duration(seconds)}</span>}
              </div>
              <p className="small muted">
                <span className={`toned ${tone}`}>{label}</span>
                {stage.gate?.outcome && ` · ${stage.gate.outcome}`}
                {stage.status === 'skipped' && ` · ${stage.reason}`}
              </p>
              {stage.reason && stage.reason !== FIRST_RUN && !UNRUN.includes(stage.status) && (
                <p className="small muted">Not from the cache: {stage.reason}</p>
              )}
              <Files jobId={record.job_id} stage={stage} />
            </div>
          </li>
        )
      })}
    </ol>
  )
}

function Files({ jobId, stage }: { jobId: string; stage: HistoryStage }) {
  const dispatch = useAppDispatch()
  const paths = stage.status === 'skipped' ? [] : (stage.published ?? stage.output_paths ?? [])
  return (
    <ul className="small">
      {paths.slice(0, MAX_FILES).map((path) => (
        <li key={path} title={path}>
          {/\.nii(\.gz)?$/i.test(path) ? (
            <button type="button" className="file toned accent" onClick={() => dispatch(viewJob(jobId, path))}>
              <ImageIcon />
              <span className="clip">{baseName(path)}</span>
            </button>
          ) : (
            <span className="file muted">
              <FileText />
              <span className="clip">{baseName(path)}</span>
            </span>
          )}
        </li>
      ))}
      {paths.length > MAX_FILES && <li className="muted">and {count(paths.length - MAX_FILES, 'more file')}</li>}
    </ul>
  )
}

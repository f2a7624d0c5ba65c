import './history.css'
import { Columns2, History, ImageOff, SearchX } from 'lucide-react'
import { useCallback, useState } from 'react'
import { api } from '../../api/bindings'
import { thumbnailURL } from '../../api/data'
import type { HistoryState, Row } from '../../api/generated'
import { deferred } from '../../app/deferred'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { usePages } from '../../app/usePages'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { baseName, count, dateTime } from '../../components/format'
import { Input } from '../../components/Input'
import { LongList } from '../../components/LongList'
import { Select } from '../../components/Select'
import { looks, StatusBadge } from '../job/StatusBadge'
import { tabChosen } from '../shell/slice'
import { viewJob } from '../viewer/thunks'
import { JobDetails } from './JobDetails'
import { comparisonShown, filterChanged, jobSelected, jobTicked } from './slice'

const Comparison = deferred(() => import('./Comparison'))

const STATES: HistoryState[] = ['completed', 'failed', 'cancelled', 'interrupted', 'running']
const stateOptions = [['', 'All jobs'] as const, ...STATES.map((state) => [state, looks[state].label] as const)]

export default function HistoryTab() {
  const {
    comparing,
    ticked: [a, b],
  } = useAppSelector((state) => state.history)
  return comparing && a && b ? <Comparison a={a} b={b} /> : <Jobs />
}

function Jobs() {
  const dispatch = useAppDispatch()
  const { search, state, selected, ticked, revision } = useAppSelector((state) => state.history)
  const [first, setFirst] = useState(0)
  const [newest, setNewest] = useState('')
  const fetchRows = useCallback(
    (offset: number, limit: number) => api.History({ search, state: state as HistoryState, offset, limit }),
    [search, state],
  )
  const { total, error, rowAt } = usePages(fetchRows, first, revision)
  const top = total === 0 ? '' : (rowAt(0)?.job_id ?? newest)
  if (top !== newest) setNewest(top)
  const shown = selected || newest

  if (total === 0 && !search && !state) {
    return (
      <Empty
        icon={History}
        title="No jobs yet"
        text="Every job that you run, here or on the command line, is kept with its parameters, log and images."
      >
        <Btn look="primary" onClick={() => dispatch(tabChosen('setup'))}>
          Go to Setup
        </Btn>
      </Empty>
    )
  }
  return (
    <div className="split">
      <div className="pane jobs">
        <div className="toolbar">
          <Input
            aria-label="Search the history"
            placeholder="Search by file, workflow or id"
            value={search}
            onChange={(event) => dispatch(filterChanged({ search: event.target.value }))}
          />
          <Select
            aria-label="State"
            value={state}
            options={stateOptions}
            onChange={(state) => dispatch(filterChanged({ state: state as HistoryState }))}
          />
        </div>
        {error && <Banner tone="danger">{error}</Banner>}
        {total === 0 ? (
          <Empty icon={SearchX} title="No job matches" text="Try fewer words, or another state." />
        ) : (
          <LongList
            label="Jobs"
            count={total ?? 0}
            rowPixels={64}
            onScroll={setFirst}
            row={(index) => {
              const row = rowAt(index)
              return (
                row && (
                  <JobRow
                    key={row.job_id}
                    row={row}
                    current={row.job_id === shown}
                    ticked={ticked.includes(row.job_id)}
                  />
                )
              )
            }}
          />
        )}
        <div className="toolbar bottom">
          <span className="muted grow">
            {total !== undefined && count(total, 'job')}
            {ticked.length < 2 && ' · tick two to compare them'}
          </span>
          <Btn
            look={ticked.length === 2 ? 'primary' : 'plain'}
            icon={Columns2}
            disabled={ticked.length < 2}
            onClick={() => dispatch(comparisonShown(true))}
          >
            Compare
          </Btn>
        </div>
      </div>
      {shown && <JobDetails key={shown} jobId={shown} />}
    </div>
  )
}

function JobRow({ row, current, ticked }: { row: Row; current: boolean; ticked: boolean }) {
  const dispatch = useAppDispatch()
  const name = baseName(row.input_path)
  const when = dateTime(row.created_at)
  return (
    <>
      <input
        type="checkbox"
        aria-label={`Compare ${name} of ${when}`}
        checked={ticked}
        onChange={() => dispatch(jobTicked(row.job_id))}
      />
      <button
        type="button"
        className="choice"
        aria-current={current}
        onClick={() => dispatch(jobSelected(row.job_id))}
        onDoubleClick={() => dispatch(viewJob(row.job_id))}
      >
        <span className="thumbnail">
          {row.thumbnail ? <img src={thumbnailURL(row.thumbnail)} alt="" draggable={false} /> : <ImageOff />}
        </span>
        <span className="grow">
          <span className="row">
            <strong className="clip grow">{name}</strong>
            <StatusBadge status={row.state} />
          </span>
          <span className="row muted small">
            <span className="clip grow">{row.workflow_name}</span>
            <span className="nowrap">{when}</span>
          </span>
        </span>
      </button>
    </>
  )
}

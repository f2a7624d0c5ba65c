import { FilePlus, FolderPlus, Images, ListPlus, ListX, RotateCw, ScanEye, Sheet, X } from 'lucide-react'
import { useCallback, useState } from 'react'
import { api } from '../../api/bindings'
import type { BatchItem, BatchStatus, Queue } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { attempt, pick, save } from '../../app/thunk'
import { usePages } from '../../app/usePages'
import { Banner } from '../../components/Banner'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Empty } from '../../components/Empty'
import { baseName, capital, count, folderOf } from '../../components/format'
import { LongList } from '../../components/LongList'
import { Meter } from '../../components/Meter'
import { Path } from '../../components/PathPicker'
import { StatusBadge } from '../job/StatusBadge'
import { toasted } from '../shell/slice'
import { viewJob } from '../viewer/thunks'
import { endedIn, selectBatchActive } from './slice'
import { addToBatch, changeQueue, clearBatch, reviewJob } from './thunks'

const STATUSES: BatchStatus[] = ['done', 'failed', 'gated', 'running', 'submitted', 'queued', 'cancelled']

export function QueueCard() {
  const dispatch = useAppDispatch()
  const { queue, revision } = useAppSelector((state) => state.batch)
  const active = useAppSelector(selectBatchActive)
  const [first, setFirst] = useState(0)
  const fetchRows = useCallback(
    async (offset: number, limit: number) => ({ total: 0, rows: await api.QueueItems(offset, limit) }),
    [],
  )
  const { rowAt } = usePages(fetchRows, first, revision)
  if (!queue) return null
  const add = (purpose: 'scans' | 'folder') =>
    dispatch(pick(purpose, (files) => dispatch(addToBatch(files.map(({ path }) => path)))))
  return (
    <Card
      title="Queue"
      className="queue"
      actions={
        <>
          <Btn icon={FilePlus} onClick={() => add('scans')}>
            Add files…
          </Btn>
          <Btn icon={FolderPlus} onClick={() => add('folder')}>
            Add a folder…
          </Btn>
          <IconBtn
            icon={ListX}
            label="Clear the queue"
            disabled={active || queue.total === 0}
            onClick={() => dispatch(clearBatch())}
          />
        </>
      }
    >
      {queue.error && <Banner tone="danger">{queue.error}</Banner>}
      {queue.note && <Banner tone="accent">{queue.note}</Banner>}
      {queue.total === 0 ? (
        <Empty
          icon={ListPlus}
          title={active ? 'Waiting for scans' : 'Drop scans or folders here'}
          text={
            active
              ? 'They join the queue as they arrive in the watched folder.'
              : 'Folders are searched with their subfolders. Or choose a folder to watch, and press Start.'
          }
        />
      ) : (
        <>
          <Tally queue={queue} active={active} />
          <LongList
            label="Files"
            count={queue.total}
            rowPixels={46}
            onScroll={setFirst}
            row={(index) => {
              const item = rowAt(index)
              return item && <ItemRow item={item} />
            }}
          />
          {queue.html_path && (
            <div className="row">
              <Btn icon={Images} onClick={() => dispatch(attempt(() => api.ShowBatchReport()))}>
                Open the page of thumbnails
              </Btn>
              <Btn icon={Sheet} onClick={() => dispatch(save(api.SaveBatchTable))}>
                Save CSV…
              </Btn>
            </div>
          )}
        </>
      )}
    </Card>
  )
}

function Tally({ queue, active }: { queue: Queue; active: boolean }) {
  const parts = STATUSES.flatMap((status) => {
    const n = queue.counts?.[status]
    return n ? `${n.toLocaleString('en')} ${status === 'gated' ? 'to review' : status}` : []
  })
  const running = queue.config.watch?.length ? 'Watching' : 'Running'
  const state = {
    idle: count(queue.total, 'file'),
    running,
    pausing: 'Pausing',
    paused: 'Paused',
    finished: 'Finished',
  }[queue.state]
  return (
    <div className="stack tight">
      <p role="status">
        <strong>{state}</strong> <span className="muted">· {parts.join(', ')}</span>
      </p>
      {active && <Meter label="The batch" fraction={endedIn(queue) / queue.total} />}
    </div>
  )
}

function ItemRow({ item: { id, path, status, retries, error, job } }: { item: BatchItem }) {
  const dispatch = useAppDispatch()
  const name = baseName(path)
  const underWay = status === 'running' || status === 'submitted' || status === 'gated'
  return (
    <>
      <div className="grow">
        <span className="clip" title={path}>
          {name}
        </span>
        {error ? (
          <button
            type="button"
            className="clip small toned danger"
            title={error}
            onClick={() => dispatch(toasted({ tone: 'danger', text: capital(error) }))}
          >
            {capital(error.split(`${name}: `).at(-1)!)}
          </button>
        ) : (
          <Path className="small muted" path={folderOf(path)} />
        )}
      </div>
      {retries > 0 && <span className="muted small nowrap">Retry {retries}</span>}
      {status === 'gated' ? (
        <Btn look="primary" aria-label={`Review ${name}`} onClick={() => dispatch(reviewJob(job.id))}>
          Review
        </Btn>
      ) : (
        <StatusBadge status={status} />
      )}
      <div className="row item-actions">
        {status === 'done' && (
          <IconBtn icon={ScanEye} label={`View ${name}`} onClick={() => dispatch(viewJob(job.id))} />
        )}
        {(status === 'failed' || status === 'cancelled') && (
          <IconBtn
            icon={RotateCw}
            label={`Retry ${name}`}
            onClick={() => dispatch(changeQueue(() => api.RetryInBatch(id)))}
          />
        )}
        <IconBtn
          icon={X}
          label={`Remove ${name}`}
          disabled={underWay}
          onClick={() => dispatch(changeQueue(() => api.RemoveFromBatch(id)))}
        />
      </div>
    </>
  )
}

import './batch.css'
import { Pause, Play, Square } from 'lucide-react'
import { api } from '../../api/bindings'
import type { Preflight } from '../../api/generated'
import { useAppDispatch, useAppSelector, type Loaded } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { selectRunning } from '../job/slice'
import { Obstacles } from '../setup/Obstacles'
import { selectWorkflow } from '../setup/request'
import { OutputOptions } from '../setup/RunBar'
import { StageForms } from '../setup/StageForms'
import { BatchOptions } from './BatchOptions'
import { QueueCard } from './QueueCard'
import { endedIn, selectBatchActive } from './slice'
import { cancelBatch, changeQueue, startBatch } from './thunks'

export function BatchSetup({ preflight }: { preflight: Loaded<Preflight | undefined> }) {
  const active = useAppSelector(selectBatchActive)
  const hasWorkflow = useAppSelector((state) => selectWorkflow(state) !== null)
  return (
    <>
      <div className="batch">
        <QueueCard />
        <div className="scroll" tabIndex={active ? 0 : undefined}>
          <fieldset className="stack" disabled={active}>
            <BatchOptions />
            {hasWorkflow && <StageForms preflight={preflight.data} />}
          </fieldset>
        </div>
      </div>
      <Obstacles preflight={preflight} />
      <div className="toolbar bottom run-bar">
        <fieldset className="row loose grow" disabled={active}>
          <OutputOptions />
        </fieldset>
        {active ? <Running /> : <Start badFields={Object.keys(preflight.data?.fields ?? {}).length > 0} />}
      </div>
    </>
  )
}

function Start({ badFields }: { badFields: boolean }) {
  const dispatch = useAppDispatch()
  const { queue, watch } = useAppSelector((state) => state.batch)
  const running = useAppSelector(selectRunning)
  const installing = useAppSelector((state) => state.setup.environment !== null)
  const work = watch !== '' || (queue !== null && endedIn(queue) < queue.total)
  return (
    <Btn
      look="primary"
      icon={Play}
      disabled={!work || running || installing || badFields}
      title={running ? 'Another job is running' : undefined}
      onClick={() => dispatch(startBatch())}
    >
      Start
    </Btn>
  )
}

function Running() {
  const dispatch = useAppDispatch()
  const paused = useAppSelector((state) => state.batch.queue?.state !== 'running')
  return (
    <>
      <Btn look="danger" icon={Square} onClick={() => dispatch(cancelBatch())}>
        Cancel
      </Btn>
      {paused ? (
        <Btn look="primary" icon={Play} onClick={() => dispatch(startBatch())}>
          Resume
        </Btn>
      ) : (
        <Btn
          look="primary"
          icon={Pause}
          title="Finish the current file, and start no more"
          onClick={() => dispatch(changeQueue(api.PauseBatch))}
        >
          Pause
        </Btn>
      )}
    </>
  )
}

import './setup.css'
import { useEffect } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Switch } from '../../components/Switch'
import { BatchSetup } from '../batch/BatchSetup'
import { batchChosen } from '../batch/slice'
import { DropZone } from './DropZone'
import { InputCard } from './InputCard'
import { RunBar } from './RunBar'
import { StageForms } from './StageForms'
import { usePreflight } from './usePreflight'
import { WorkflowChoice } from './WorkflowChoice'

export default function SetupTab() {
  const dispatch = useAppDispatch()
  const input = useAppSelector((state) => state.setup.input)
  const batch = useAppSelector((state) => state.batch.on)
  const preflight = usePreflight()
  // The start-up benchmark reads this mark.
  useEffect(() => void requestAnimationFrame(() => performance.mark('tab drawn')), [])
  return (
    <div className="pane">
      <div className="toolbar setup-bar">
        <h2 className="grow">{batch ? 'Many scans' : 'One scan'}</h2>
        <Switch checked={batch} onChange={(on) => dispatch(batchChosen({ on }))}>
          Batch
        </Switch>
      </div>
      {batch && <BatchSetup preflight={preflight} />}
      {!batch && !input && <DropZone />}
      {!batch && input && (
        <>
          <div className="setup">
            <div className="stack scroll">
              <InputCard input={input} />
              <WorkflowChoice matches={input.scan?.matches ?? []} />
            </div>
            <div className="stack scroll">
              <StageForms preflight={preflight.data} />
            </div>
          </div>
          <RunBar preflight={preflight} />
        </>
      )}
    </div>
  )
}

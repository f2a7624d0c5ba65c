import './setup.css'
import { useEffect } from 'react'
import { useAppSelector } from '../../app/hooks'
import { DropZone } from './DropZone'
import { InputCard } from './InputCard'
import { RunBar } from './RunBar'
import { StageForms } from './StageForms'
import { usePreflight } from './usePreflight'
import { WorkflowChoice } from './WorkflowChoice'

export default function SetupTab() {
  const input = useAppSelector((state) => state.setup.input)
  const preflight = usePreflight()
  // The start-up benchmark reads this mark.
  useEffect(() => void requestAnimationFrame(() => performance.mark('tab drawn')), [])
  if (!input) return <DropZone />
  return (
    <div className="pane">
      <div className="setup">
        <div className="stack scroll">
          <InputCard input={input} />
          <WorkflowChoice matches={input.scan?.matches ?? []} />
        </div>
        <StageForms preflight={preflight.data} />
      </div>
      <RunBar preflight={preflight} />
    </div>
  )
}

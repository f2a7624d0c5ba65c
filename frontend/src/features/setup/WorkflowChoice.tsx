import type { LibraryEntry, StudioScanInfo } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Badge } from '../../components/Badge'
import { Card } from '../../components/Card'
import { capital } from '../../components/format'
import { workflowChosen } from './slice'

export function WorkflowChoice({ matches }: { matches: NonNullable<StudioScanInfo['matches']> }) {
  const dispatch = useAppDispatch()
  const entries = useAppSelector((state) => state.workflows.entries)
  const chosen = useAppSelector((state) => state.setup.workflowId)
  const rank = (entry: LibraryEntry) => {
    const index = matches.findIndex(({ id }) => id === entry.id)
    return index < 0 ? matches.length : index
  }
  const usable = entries.filter(({ workflow }) => workflow).sort((a, b) => rank(a) - rank(b))
  return (
    <Card title="Workflow">
      <div className="workflow-choice" role="radiogroup" aria-label="Workflow">
        {usable.map((entry) => {
          const match = matches[rank(entry)]
          return (
            <label key={entry.id} className="choice" aria-current={entry.id === chosen}>
              <input
                type="radio"
                name="workflow"
                checked={entry.id === chosen}
                onChange={() => dispatch(workflowChosen(entry.id))}
              />
              <span className="grow">
                <span className="row">
                  <span className="clip grow">{entry.workflow?.name}</span>
                  {match && rank(entry) === 0 && <Badge tone="ok">Best match</Badge>}
                </span>
                {match && <span className="muted small">{capital(match.reason)}</span>}
              </span>
            </label>
          )
        })}
      </div>
    </Card>
  )
}

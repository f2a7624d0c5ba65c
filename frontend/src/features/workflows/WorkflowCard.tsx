import { Copy, Eye, Pencil, Trash2, Upload } from 'lucide-react'
import { useState } from 'react'
import type { LibraryEntry } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { Badge } from '../../components/Badge'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { capital, count } from '../../components/format'
import { editWorkflow } from '../editor/thunks'
import { ExportChoice } from './ExportChoice'
import { deleteWorkflow, duplicateWorkflow, setUpWorkflow } from './thunks'

export function WorkflowCard({ entry }: { entry: LibraryEntry }) {
  const dispatch = useAppDispatch()
  const [exporting, setExporting] = useState(false)
  const { id, workflow } = entry
  const problems = entry.problems ?? []
  const own = entry.source === 'user'
  const error = problems.find(({ severity }) => severity === 'error')
  return (
    <Card
      title={workflow?.name ?? id}
      actions={
        <>
          {problems.length > 0 && (
            <Badge tone={error ? 'danger' : 'warn'} title={problems.map(({ message }) => message).join('\n')}>
              {error ? 'Invalid' : count(problems.length, 'warning')}
            </Badge>
          )}
          <Badge tone={own ? 'accent' : 'neutral'}>{capital(entry.source)}</Badge>
        </>
      }
    >
      <div className="stack tight grow">
        <p className={error ? 'description toned danger' : 'description muted'}>
          {error ? `Line ${error.line}: ${error.message}` : workflow?.description}
        </p>
        <p className="small description">{workflow?.stages?.map(({ name }) => name).join(' → ')}</p>
      </div>
      {workflow?.tags && (
        <div className="row wrap">
          {workflow.tags.map((tag, index) => (
            <Badge key={index}>{tag}</Badge>
          ))}
        </div>
      )}
      <div className="row">
        <Btn disabled={!workflow} onClick={() => dispatch(setUpWorkflow(id))}>
          Use
        </Btn>
        <Btn icon={own ? Pencil : Eye} onClick={() => dispatch(editWorkflow(id))}>
          {own ? 'Edit' : 'View'}
        </Btn>
        <span className="grow" />
        <IconBtn icon={Copy} label="Duplicate" disabled={!workflow} onClick={() => dispatch(duplicateWorkflow(id))} />
        <IconBtn icon={Upload} label="Export" onClick={() => setExporting(true)} />
        {exporting && <ExportChoice entry={entry} onClose={() => setExporting(false)} />}
        {own && <IconBtn icon={Trash2} label="Delete" onClick={() => dispatch(deleteWorkflow(entry))} />}
      </div>
    </Card>
  )
}

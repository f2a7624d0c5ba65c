import './editor.css'
import { ArrowLeft, Copy, FileWarning, Redo2, Undo2 } from 'lucide-react'
import { useCallback, useMemo, useState } from 'react'
import { api } from '../../api/bindings'
import type { DocumentProblem } from '../../api/generated'
import { undoKey, useAppDispatch, useAppSelector, useKeys, useLoad } from '../../app/hooks'
import { Badge } from '../../components/Badge'
import { Banner } from '../../components/Banner'
import { Btn, IconBtn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { valueText } from '../../components/format'
import { Segmented } from '../../components/Segmented'
import { duplicateWorkflow, setUpWorkflow } from '../workflows/thunks'
import { read, valueAt } from './document'
import { Inspector } from './Inspector'
import { Palette } from './Palette'
import { Problems, ownerOf } from './Problems'
import { conflictSettled, isUnsaved, modeChosen, redone, selected, undone } from './slice'
import { closeEditor, saveWorkflow } from './thunks'
import { Tree } from './Tree'
import { YamlEditor } from './YamlEditor'

const modes = [
  { value: 'visual', label: 'Visual' },
  { value: 'yaml', label: 'YAML' },
] as const
const NO_PROBLEMS: DocumentProblem[] = []

export default function Editor() {
  const dispatch = useAppDispatch()
  const editor = useAppSelector((state) => state.editor)
  const { id, text, readOnly, mode } = editor
  const root = useMemo(() => read(text), [text])
  const check = useLoad(
    useCallback(() => api.CheckWorkflow(text, id), [text, id]),
    null,
    150,
  )
  const problems = check.data ?? NO_PROBLEMS
  const [jump, setJump] = useState<{ line: number }>()
  const unsaved = isUnsaved(editor)
  // An undo can take away what is selected.
  const selection = valueAt(root, editor.selection) === undefined ? [] : editor.selection

  useKeys((event) => {
    const step = undoKey(event)
    if ((event.ctrlKey || event.metaKey) && event.key === 's') void dispatch(saveWorkflow())
    // A field has an undo of its own for what is being typed.
    else if (step && !(event.target as Element).matches('input.input, textarea'))
      dispatch(step === 'undo' ? undone() : redone())
    else return
    event.preventDefault()
  })
  const goTo = (problem: DocumentProblem) => {
    dispatch(selected(ownerOf(problem)))
    setJump({ line: problem.line })
    if (!root) dispatch(modeChosen('yaml'))
  }

  return (
    <div className="pane">
      <div className="toolbar">
        <Btn icon={ArrowLeft} onClick={() => dispatch(closeEditor())}>
          Workflows
        </Btn>
        <h2 className="clip">{valueText(valueAt(root, ['name'])) || id}</h2>
        {readOnly && <Badge>Read-only</Badge>}
        {unsaved && <Badge tone="warn">Unsaved</Badge>}
        <span className="grow" />
        {readOnly ? (
          <Btn icon={Copy} onClick={() => dispatch(duplicateWorkflow(id))}>
            Duplicate to edit
          </Btn>
        ) : (
          <>
            <IconBtn icon={Undo2} label="Undo" disabled={editor.past.length === 0} onClick={() => dispatch(undone())} />
            <IconBtn
              icon={Redo2}
              label="Redo"
              disabled={editor.future.length === 0}
              onClick={() => dispatch(redone())}
            />
            <Btn look={unsaved ? 'primary' : 'plain'} onClick={() => dispatch(saveWorkflow())}>
              Save
            </Btn>
          </>
        )}
        <Btn
          look={id && !unsaved ? 'primary' : 'plain'}
          disabled={!id || unsaved}
          title="Choose this workflow on the Setup tab"
          onClick={() => dispatch(setUpWorkflow(id))}
        >
          Use
        </Btn>
      </div>
      {editor.outside !== null && (
        <Banner
          tone="warn"
          actions={
            <>
              <Btn onClick={() => dispatch(conflictSettled(true))}>Load that version</Btn>
              <Btn onClick={() => dispatch(conflictSettled(false))}>Keep mine</Btn>
            </>
          }
        >
          Another program has changed this file.
        </Banner>
      )}
      <div className="split">
        <div className="outline pane">
          {root && <Tree root={root} selection={selection} problems={problems} />}
          {root && !readOnly && <Palette selection={selection} />}
        </div>
        <div className="pane">
          {mode === 'yaml' ? (
            <YamlEditor problems={check.stale ? null : problems} jump={jump} />
          ) : root ? (
            <Inspector root={root} path={selection} problems={problems} />
          ) : (
            <Empty
              icon={FileWarning}
              title="This text cannot be shown as a form"
              text="Mend its YAML first. Nothing has been lost."
            >
              <Btn look="primary" onClick={() => dispatch(modeChosen('yaml'))}>
                Edit the YAML
              </Btn>
            </Empty>
          )}
        </div>
        <aside className="sidebar stack scroll validation" aria-label="Validation">
          <Segmented label="Editor" value={mode} segments={modes} onChange={(mode) => dispatch(modeChosen(mode))} />
          {check.error ? (
            <Banner tone="danger">{check.error}</Banner>
          ) : (
            check.data !== undefined && <Problems problems={problems} onChoose={goTo} />
          )}
        </aside>
      </div>
    </div>
  )
}

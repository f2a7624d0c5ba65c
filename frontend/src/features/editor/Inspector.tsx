import { ArrowDown, ArrowUp, BookmarkPlus, Trash2 } from 'lucide-react'
import { useEffect, useRef, useState } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Field } from '../../components/Field'
import { valueText } from '../../components/format'
import { Select } from '../../components/Select'
import { change } from './change'
import { Displays } from './Displays'
import { listAt, moveItem, removeItem, valueAt } from './document'
import { commandFields, gateFields, outputFields, stageFields, stepFields, workflowFields } from './fields'
import { Form, type Place } from './Form'
import { Parameters } from './Parameters'
import { SaveCard } from './SaveCard'

export function Inspector(place: Place) {
  const Fields = [WorkflowFields, StageFields, StepFields][place.path.length / 2]!
  const scroller = useRef<HTMLElement>(null)
  const selection = String(place.path)
  useEffect(() => void (scroller.current!.scrollTop = 0), [selection])
  return (
    <section ref={scroller} className="inspector stack scroll padded" aria-label="Inspector" tabIndex={0}>
      <Fields {...place} />
    </section>
  )
}

function WorkflowFields(place: Place) {
  return Object.entries(workflowFields).map(([title, fields]) => (
    <Card key={title} title={title}>
      <Form {...place} fields={fields} />
    </Card>
  ))
}

const lowerAt = ({ root, path }: Place, key: string) =>
  valueText(valueAt(root, [...path.slice(0, 2), key])).toLowerCase()

function StageFields(place: Place) {
  return (
    <>
      <Card title="Stage" actions={<Actions {...place} noun="stage" />}>
        <Form {...place} fields={stageFields} />
      </Card>
      {lowerAt(place, 'type') === 'interactive' && (
        <Card title="Review">
          <Form {...place} fields={gateFields} />
        </Card>
      )}
      <Card title="Output">
        <Form {...place} fields={outputFields} />
      </Card>
      <Displays {...place} path={[...place.path, 'output', 'files']} />
    </>
  )
}

function StepFields(place: Place) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const { root, path } = place
  const stages = listAt(root, ['stages']).map(
    (stage, index) => [String(index), valueText(valueAt(stage, ['name']))] as const,
  )
  const moveTo = (stage: string) =>
    dispatch(change((doc) => moveItem(doc, path, ['stages', Number(stage), 'steps', Infinity])))
  return (
    <>
      <Card title="Step" actions={<Actions {...place} noun="step" />}>
        <Form
          {...place}
          fields={lowerAt(place, 'backend') === 'command' ? [...stepFields, ...commandFields] : stepFields}
        />
        {stages.length > 1 && (
          <Field label="In stage">
            {(id) => <Select id={id} disabled={readOnly} value={String(path[1])} options={stages} onChange={moveTo} />}
          </Field>
        )}
      </Card>
      <Parameters {...place} path={[...path, 'params']} />
    </>
  )
}

function Actions({ root, path, noun }: Place & { noun: string }) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const [saving, setSaving] = useState(false)
  const index = Number(path.at(-1))
  const move = (by: number) => dispatch(change((doc) => moveItem(doc, path, path.with(-1, index + by))))
  const remove = change((doc) => {
    removeItem(doc, path)
    return path.slice(0, -2)
  })
  return (
    <>
      <Btn icon={BookmarkPlus} onClick={() => setSaving(true)}>
        Save to Palette
      </Btn>
      {!readOnly && (
        <>
          <IconBtn icon={ArrowUp} label="Move up" disabled={index === 0} onClick={() => move(-1)} />
          <IconBtn
            icon={ArrowDown}
            label="Move down"
            disabled={index === listAt(root, path.slice(0, -1)).length - 1}
            onClick={() => move(1)}
          />
          <IconBtn icon={Trash2} label={`Remove this ${noun}`} onClick={() => dispatch(remove)} />
        </>
      )}
      {saving && (
        <SaveCard path={path} name={valueText(valueAt(root, [...path, 'name']))} onClose={() => setSaving(false)} />
      )}
    </>
  )
}

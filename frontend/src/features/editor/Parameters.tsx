import { ChevronDown, ChevronRight, Plus, Trash2 } from 'lucide-react'
import { useState } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Field } from '../../components/Field'
import { valueText } from '../../components/format'
import { CommitInput } from '../../components/Input'
import { change, changeValue } from './change'
import { keysAt, renameKey, valueAt } from './document'
import { paramFields } from './fields'
import { Form, type Place } from './Form'
import { unique } from './unique'

/** The parameters of a step; path leads to its params. */
export function Parameters({ root, path, problems }: Place) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const names = keysAt(root, path)
  const [open, setOpen] = useState(-1)
  const add = () => {
    void dispatch(changeValue([...path, unique('parameter', names)], { type: 'float', default: 1 }))
    setOpen(names.length)
  }
  return (
    <Card
      title="Parameters"
      actions={
        !readOnly && (
          <Btn icon={Plus} aria-label="Add a parameter" onClick={add}>
            Add
          </Btn>
        )
      }
    >
      {names.length === 0 && (
        <p className="muted">A parameter appears on the Setup tab, and reaches the module by its name.</p>
      )}
      <div>
        {names.map((name, index) => {
          const own = [...path, name]
          const type = valueText(valueAt(root, [...own, 'type'])).toLowerCase()
          const rename = (text: string) => text.trim() && dispatch(change((doc) => renameKey(doc, own, text.trim())))
          return (
            <div key={index}>
              <div className="row">
                <button
                  type="button"
                  className="choice"
                  aria-expanded={open === index}
                  onClick={() => setOpen(open === index ? -1 : index)}
                >
                  {open === index ? <ChevronDown /> : <ChevronRight />}
                  <code className="clip">{name}</code>
                  <span className="muted small clip grow">
                    {type} · {valueText(valueAt(root, [...own, 'default'])) || 'no default'}
                  </span>
                </button>
                {!readOnly && (
                  <IconBtn
                    icon={Trash2}
                    label={`Remove ${name}`}
                    onClick={() => dispatch(changeValue(own, undefined))}
                  />
                )}
              </div>
              {open === index && (
                <div className="stack tight parameter" role="group" aria-label={name}>
                  <Field label="Name">
                    {(id) => <CommitInput id={id} disabled={readOnly} value={name} onCommit={rename} />}
                  </Field>
                  <Form root={root} path={own} problems={problems} fields={paramFields(type)} />
                </div>
              )}
            </div>
          )
        })}
      </div>
    </Card>
  )
}

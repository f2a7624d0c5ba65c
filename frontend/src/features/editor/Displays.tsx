import { Plus, Trash2 } from 'lucide-react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { change, changeValue } from './change'
import { insertItem, listAt, removeItem, valueAt } from './document'
import { displayFields } from './fields'
import { Form, type Place } from './Form'
import { unique } from './unique'

/** How the viewer shows a stage's images; path leads to its output.files. */
export function Displays({ root, path, problems }: Place) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const ids = listAt(root, path).map((file) => valueAt(file, ['id']))
  const add = change(
    (doc) => void insertItem(doc, [...path, ids.length], { id: unique('image', ids), filename_template: '*.nii' }),
  )
  const remove = (index: number) =>
    ids.length === 1 ? changeValue(path, undefined) : change((doc) => void removeItem(doc, [...path, index]))
  return (
    <Card
      title="Images in the viewer"
      actions={
        !readOnly && (
          <Btn icon={Plus} aria-label="Add an image" onClick={() => dispatch(add)}>
            Add
          </Btn>
        )
      }
    >
      {ids.length === 0 && <p className="muted">Give an image of this stage a name, a colormap or a window.</p>}
      {ids.map((_, index) => (
        <div key={index} className="stack tight" role="group" aria-label={`Image ${index + 1}`}>
          <div className="row">
            <h3 className="eyebrow grow">Image {index + 1}</h3>
            {!readOnly && (
              <IconBtn icon={Trash2} label={`Remove image ${index + 1}`} onClick={() => dispatch(remove(index))} />
            )}
          </div>
          <Form root={root} path={[...path, index]} problems={problems} fields={displayFields} />
        </div>
      ))}
    </Card>
  )
}

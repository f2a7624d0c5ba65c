import { closestCenter, DndContext, KeyboardSensor, PointerSensor, useSensor, useSensors } from '@dnd-kit/core'
import {
  SortableContext,
  sortableKeyboardCoordinates,
  useSortable,
  verticalListSortingStrategy,
} from '@dnd-kit/sortable'
import { CircleAlert, GripVertical, Plus, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import type { DocumentProblem } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { valueText } from '../../components/format'
import { Switch } from '../../components/Switch'
import { change, changeValue } from './change'
import { addBlank, listAt, moveItem, valueAt } from './document'
import { isOn } from './fields'
import { ownerOf, toneOf } from './Problems'
import { selected, type Path } from './slice'

interface Props {
  root: object
  selection: Path
  problems: DocumentProblem[]
}

export function Tree(props: Props) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const { root, selection } = props
  return (
    <nav className="tree stack tight scroll" aria-label="Stages and steps">
      <button
        type="button"
        className="choice"
        aria-current={selection.length === 0}
        onClick={() => dispatch(selected([]))}
      >
        <Workflow />
        <strong>Workflow</strong>
      </button>
      <SortableList {...props} path={['stages']}>
        {(stage) => <SortableList {...props} path={[...stage, 'steps']} />}
      </SortableList>
      {listAt(root, ['stages']).length === 0 && (
        <p className="muted">Add a stage from the palette below, or start with a blank one.</p>
      )}
      {!readOnly && (
        <div className="row">
          <Btn
            icon={Plus}
            aria-label="Add a stage"
            onClick={() => dispatch(change((doc) => addBlank(doc, 'stage', selection)))}
          >
            Stage
          </Btn>
          <Btn
            icon={Plus}
            aria-label="Add a step"
            disabled={selection.length === 0}
            onClick={() => dispatch(change((doc) => addBlank(doc, 'step', selection)))}
          >
            Step
          </Btn>
        </div>
      )}
    </nav>
  )
}

function SortableList({ children, path, ...props }: Props & { path: Path; children?: (item: Path) => ReactNode }) {
  const dispatch = useAppDispatch()
  const sensors = useSensors(
    useSensor(PointerSensor),
    useSensor(KeyboardSensor, { coordinateGetter: sortableKeyboardCoordinates }),
  )
  // Items are known by their place, counted from 1 because an id of 0 means none.
  const places = listAt(props.root, path).map((_, index) => index + 1)
  const at = (place: string | number) => [...path, Number(place) - 1]
  return (
    <DndContext
      sensors={sensors}
      collisionDetection={closestCenter}
      onDragEnd={({ active, over }) =>
        over && over.id !== active.id && dispatch(change((doc) => moveItem(doc, at(active.id), at(over.id))))
      }
    >
      <SortableContext items={places} strategy={verticalListSortingStrategy}>
        <ol>
          {places.map((place) => (
            <Item key={place} {...props} place={place} path={at(place)}>
              {children?.(at(place))}
            </Item>
          ))}
        </ol>
      </SortableContext>
    </DndContext>
  )
}

function Item({
  root,
  selection,
  problems,
  path,
  place,
  children,
}: Props & { path: Path; place: number; children: ReactNode }) {
  const dispatch = useAppDispatch()
  const readOnly = useAppSelector((state) => state.editor.readOnly)
  const { attributes, listeners, setNodeRef, setActivatorNodeRef, transform } = useSortable({
    id: place,
    transition: null,
  })
  const item = valueAt(root, path)
  const name = valueText(valueAt(item, ['name']) ?? valueAt(item, ['id'])) || 'Unnamed'
  const on = isOn(valueAt(item, ['enabled']), true)
  const own = problems.filter((problem) => String(ownerOf(problem)) === String(path))
  const worst = own.find(({ severity }) => severity === 'error') ?? own[0]
  return (
    <li ref={setNodeRef} style={{ translate: `0 ${transform?.y ?? 0}px` }}>
      <div className="row">
        {!readOnly && (
          <button
            type="button"
            ref={setActivatorNodeRef}
            className="grip"
            aria-label={`Reorder ${name}`}
            {...attributes}
            {...listeners}
          >
            <GripVertical />
          </button>
        )}
        <button
          type="button"
          className="choice"
          title={name}
          aria-current={String(selection) === String(path)}
          onClick={() => dispatch(selected(path))}
        >
          <span className={on ? 'clip grow' : 'clip grow muted'}>{name}</span>
          {worst && (
            <CircleAlert
              className={`toned ${toneOf(worst)}`}
              role="img"
              aria-hidden={false}
              aria-label={worst.severity}
            />
          )}
        </button>
        <Switch
          aria-label={`Enable ${name}`}
          disabled={readOnly}
          checked={on}
          onChange={(on) => dispatch(changeValue([...path, 'enabled'], on ? undefined : false))}
        />
      </div>
      {children}
    </li>
  )
}

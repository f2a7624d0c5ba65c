import { api } from '../../api/bindings'
import { attempt, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { commitTyping } from '../../components/Input'
import { toasted } from '../shell/slice'
import { editorClosed, editorOpened, fileRead, isUnsaved, workflowSaved } from './slice'
import { unique } from './unique'

const mayLoseChanges = (): Thunk<Promise<boolean>> => async (_, getState) =>
  !isUnsaved(getState().editor) ||
  confirm({
    title: 'Lose your changes?',
    text: 'This workflow has changes that are not saved.',
    yes: 'Lose the changes',
    no: 'Keep editing',
    danger: true,
  })

export const editWorkflow = (id: string) =>
  attempt(async (dispatch, getState) => {
    if (!(await dispatch(mayLoseChanges()))) return
    const readOnly = getState().workflows.entries.find((entry) => entry.id === id)?.source !== 'user'
    dispatch(editorOpened({ id, readOnly, text: await api.WorkflowText(id) }))
  })

export const newWorkflow = (): Thunk<void> => (dispatch, getState) => {
  const id = unique(
    'my-workflow',
    getState().workflows.entries.map(({ id }) => id),
    '-',
  )
  const name = id.replace('m', 'M').replaceAll('-', ' ')
  dispatch(
    editorOpened({
      id: '',
      readOnly: false,
      text: `schema_version: 1\nid: ${id}\nname: ${name}\nversion: 1\nstages: []\n`,
    }),
  )
}

export const closeEditor = (): Thunk => async (dispatch) => {
  if (await dispatch(mayLoseChanges())) dispatch(editorClosed())
}

export const saveWorkflow = () =>
  attempt(async (dispatch, getState) => {
    commitTyping()
    const { id: previous, text, readOnly, outside } = getState().editor
    if (readOnly) return
    const question = {
      title: 'Replace the changed file?',
      text: 'Another program has changed this workflow since you opened it.',
      yes: 'Replace',
      danger: true,
    }
    if (outside !== null && !(await confirm(question))) return
    const id = await api.SaveWorkflow(text, previous)
    dispatch(workflowSaved({ id, text }))
    dispatch(toasted({ tone: 'ok', text: `Saved ${id}` }))
  })

/** Notices what other programs do to the open workflow's file. */
export const followFile = (): Thunk => async (dispatch, getState) => {
  const { id, saved } = getState().editor
  // A file that is gone stays in the editor, from where it can be saved again.
  const text = id ? await api.WorkflowText(id).catch(() => null) : null
  const now = getState().editor
  if (text !== null && now.id === id && now.saved === saved) dispatch(fileRead(text))
}

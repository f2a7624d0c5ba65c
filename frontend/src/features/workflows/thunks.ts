import { api } from '../../api/bindings'
import type { LibraryEntry } from '../../api/generated'
import { attempt, refresher, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { batchChosen } from '../batch/slice'
import { editWorkflow, followFile } from '../editor/thunks'
import { workflowChosen } from '../setup/slice'
import { tabChosen, toasted } from '../shell/slice'
import { libraryChanged, libraryFiltered } from './slice'

export const refreshWorkflows = refresher(async (dispatch) => {
  const [entries, palette] = await Promise.all([api.Workflows(), api.Palette()])
  dispatch(libraryChanged({ entries: entries ?? [], palette: palette ?? [], colormaps: {} }))
  await dispatch(followFile())
})

/** Shows the library with nothing filtered out, and says what has come into it. */
export const announceImport =
  (text: string): Thunk =>
  async (dispatch) => {
    await dispatch(refreshWorkflows())
    dispatch(libraryFiltered({ source: 'all', tag: '', search: '' }))
    dispatch(tabChosen('workflows'))
    dispatch(toasted({ tone: 'ok', text }))
  }

export const importWorkflow = (path: string) =>
  attempt(async (dispatch) => dispatch(announceImport(`Imported ${await api.ImportWorkflow(path)}`)))

export const duplicateWorkflow = (id: string) =>
  attempt(async (dispatch) => {
    const copy = await api.DuplicateWorkflow(id)
    await dispatch(refreshWorkflows())
    await dispatch(editWorkflow(copy))
  })

export const deleteWorkflow = ({ id, path }: LibraryEntry) =>
  attempt(async (dispatch) => {
    const text = `${path} is removed for good. Jobs that used it keep their own copy.`
    if (!(await confirm({ title: 'Delete this workflow?', text, yes: 'Delete', danger: true }))) return
    await api.DeleteWorkflow(id)
    await dispatch(refreshWorkflows())
  })

export const setUpWorkflow =
  (id: string): Thunk<void> =>
  (dispatch) => {
    dispatch(workflowChosen(id))
    dispatch(batchChosen({ ownMatch: false }))
    dispatch(tabChosen('setup'))
  }

import { api } from '../../api/bindings'
import type { LibraryEntry } from '../../api/generated'
import { attempt, refresher, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { batchChosen } from '../batch/slice'
import { editWorkflow, followFile } from '../editor/thunks'
import { workflowChosen } from '../setup/slice'
import { tabChosen } from '../shell/slice'
import { libraryChanged } from './slice'

export const refreshWorkflows = refresher(async (dispatch) => {
  const [entries, palette, packs, colormaps] = await Promise.all([
    api.Workflows(),
    api.Palette(),
    api.Packs(),
    api.Colormaps(),
  ])
  dispatch(
    libraryChanged({ entries: entries ?? [], palette: palette ?? [], packs: packs ?? [], colormaps: colormaps ?? {} }),
  )
  await dispatch(followFile())
})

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

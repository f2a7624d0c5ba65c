// Workflows that come from elsewhere: YAML files, Yarra modes and packs.
import { api } from '../../api/bindings'
import type { PackInfo } from '../../api/generated'
import { attempt, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { capital } from '../../components/format'
import { tabChosen, toasted } from '../shell/slice'
import { PackContents } from './PackFacts'
import { libraryFiltered } from './slice'
import { refreshWorkflows } from './thunks'

/** Shows what has come into the library. */
const announce =
  (text: string): Thunk =>
  async (dispatch) => {
    await dispatch(refreshWorkflows())
    dispatch(libraryFiltered({ source: 'user', tag: '', search: '' }))
    dispatch(tabChosen('workflows'))
    dispatch(toasted({ tone: 'ok', text }))
  }

export const importWorkflow = (path: string) =>
  attempt(async (dispatch) => dispatch(announce(`Imported ${await api.ImportWorkflow(path)}`)))

export const importMode = (path: string) =>
  attempt(async (dispatch) => {
    const { id, missing, warnings } = await api.ImportYarra(path)
    await dispatch(announce(`Imported ${id}`))
    const notes = [
      ...(missing?.length ? [`This machine lacks ${missing.join(', ')}.`] : []),
      ...(warnings ?? []).map(capital),
    ]
    if (notes.length > 0) dispatch(toasted({ tone: 'warn', text: notes.join('\n') }))
  })

export const installPack = (path: string) =>
  attempt(async (dispatch) => {
    const pack = await api.InspectPack(path)
    if (
      !(await confirm({
        title: `Install ${pack.name} ${pack.version}?`,
        text: <PackContents pack={pack} />,
        yes: 'Install',
      }))
    )
      return
    await api.InstallPack(path, pack.digest ?? '')
    await dispatch(announce(`Installed ${pack.name}`))
  })

export const removePack = ({ id, name }: PackInfo) =>
  attempt(async (dispatch) => {
    const text = 'Its workflows, modules and colormaps go. Jobs that used them keep their own copies.'
    if (!(await confirm({ title: `Remove ${name || id}?`, text, yes: 'Remove', danger: true }))) return
    await api.RemovePack(id)
    await dispatch(refreshWorkflows())
  })

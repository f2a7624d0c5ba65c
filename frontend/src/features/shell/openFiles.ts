import type { Opened } from '../../api/generated'
import type { Thunk } from '../../app/thunk'
import { addToBatch } from '../batch/thunks'
import { openInput } from '../setup/thunks'
import { openImage } from '../viewer/thunks'
import { importMode, importWorkflow, installPack } from '../workflows/exchange'

/** Takes each file that was dropped, picked or handed over to where it belongs. */
export const openFiles =
  (files: Opened[]): Thunk =>
  async (dispatch, getState) => {
    const inputs = files.filter(({ kind }) => kind === 'input' || kind === 'folder')
    const { batch, ui } = getState()
    const many = inputs.length > 1 || inputs[0]?.kind === 'folder' || (batch.on && ui.tab === 'setup')
    if (inputs[0]) await dispatch(many ? addToBatch(inputs.map(({ path }) => path)) : openInput(inputs[0].path))
    for (const { path, kind } of files) {
      if (kind === 'input' || kind === 'folder') continue
      const open = { image: openImage, workflow: importWorkflow, mode: importMode, pack: installPack }[kind]
      await dispatch(open(path))
    }
  }

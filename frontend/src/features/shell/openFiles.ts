import type { Opened } from '../../api/generated'
import type { Thunk } from '../../app/thunk'
import { openInput } from '../setup/thunks'
import { openImage } from '../viewer/thunks'
import { importWorkflow } from '../workflows/thunks'

/** Takes each file that was dropped, picked or handed over to where it belongs. */
export const openFiles =
  (files: Opened[]): Thunk =>
  async (dispatch) => {
    for (const { path, kind } of files) {
      if (kind === 'image') await dispatch(openImage(path))
      else if (kind === 'workflow') await dispatch(importWorkflow(path))
      else await dispatch(openInput(path))
    }
  }

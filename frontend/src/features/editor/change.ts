import type { Document } from 'yaml'
import { attempt } from '../../app/thunk'
import { edit, setValue } from './document'
import { selected, textChanged, type Path } from './slice'

/** Applies one change to the open workflow, and selects the path that it returns, if any. */
export const change = (apply: (doc: Document) => Path | void) =>
  attempt(async (dispatch, getState) => {
    const [text, path] = edit(getState().editor.text, apply)
    dispatch(textChanged({ text }))
    if (path) dispatch(selected(path))
  })

export const changeValue = (path: Path, value: unknown) => change((doc) => setValue(doc, path, value))

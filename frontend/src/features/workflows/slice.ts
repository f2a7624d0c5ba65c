import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { LibraryEntry, PackColormap, PackInfo, PaletteCard } from '../../api/generated'

const initialState = {
  entries: [] as LibraryEntry[],
  palette: [] as PaletteCard[],
  packs: [] as PackInfo[],
  /** Those that packs bring. */
  colormaps: {} as Record<string, PackColormap>,
  source: 'all' as 'all' | 'bundled' | 'user' | 'packs',
  tag: '',
  search: '',
}

type Workflows = typeof initialState

export const workflowsSlice = createSlice({
  name: 'workflows',
  initialState,
  reducers: {
    libraryChanged(state, { payload }: PayloadAction<Pick<Workflows, 'entries' | 'palette' | 'packs' | 'colormaps'>>) {
      Object.assign(state, payload)
    },
    libraryFiltered(state, { payload }: PayloadAction<Partial<Pick<Workflows, 'source' | 'tag' | 'search'>>>) {
      Object.assign(state, payload)
    },
  },
})

export const { libraryChanged, libraryFiltered } = workflowsSlice.actions

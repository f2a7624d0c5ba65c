import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { AssetsImage, Gallery, Picture } from '../../api/generated'
import { flatPlane, nativePlane, type PlaneName } from '../../imaging/grid'
import type { Range } from '../../imaging/intensity'

export type View = PlaneName | 'multi' | 'render'
export type DragTool = 'crosshair' | 'window' | 'pan'

/** An image on the screen. The first layer is the base, and the others lie over it. */
export interface Layer {
  image: AssetsImage
  colormap: string
  opacity: number
  /** Null leaves the window to be found from the voxels. */
  window: Range | null
}

const OVERLAY_COLOURS = ['red', 'green', 'blue', 'warm']
const MAX_OPENED = 20
/** With fewer slices than this, the other two planes say little. */
const SLICES_FOR_MULTIPLANAR = 24

const initialState = {
  gallery: null as Gallery | null,
  /** Files that the user opened, which belong to no job. */
  opened: [] as Picture[],
  layers: [] as Layer[],
  /** What the viewer last came forward for, so that it does so once for each new image. */
  announced: '',
  frame: 0,
  view: 'multi' as View,
  tool: 'crosshair' as DragTool,
  crosshair: true,
  colorbar: false,
  smooth: true,
}

type Viewer = typeof initialState

function layerOf({ display, ...image }: Picture, colormap: string, opacity: number): Layer {
  const [low, high] = display.window ?? []
  return {
    image,
    colormap: display.colormap || colormap,
    opacity,
    window: low === undefined || high === undefined ? null : [low, high],
  }
}

function addOverlay(state: Viewer, picture: Picture): void {
  state.layers.push(layerOf(picture, OVERLAY_COLOURS[(state.layers.length - 1) % OVERLAY_COLOURS.length]!, 0.4))
}

function setBase(state: Viewer, picture: Picture): void {
  const ofJob = state.gallery?.pictures?.some(({ id }) => id === picture.id)
  // An image like the last is seen as that one was, which makes the effect of a parameter plain.
  if (String(state.layers[0]?.image.shape) !== String(picture.shape) || flatPlane(picture)) {
    state.frame = 0
    state.view = Math.min(...picture.shape.slice(0, 3)) < SLICES_FOR_MULTIPLANAR ? nativePlane(picture) : 'multi'
  }
  state.layers = [layerOf(picture, (ofJob && state.gallery?.viewer.base_colormap) || 'gray', 1)]
}

export const viewerSlice = createSlice({
  name: 'viewer',
  initialState,
  reducers: {
    /** Shows the picture with this path, or else what the workflow asks for. */
    galleryShown(state, { payload: { gallery, path } }: PayloadAction<{ gallery: Gallery; path?: string }>) {
      const pictures = gallery.pictures ?? []
      const asked = pictures.find((picture) => picture.path === path)
      const base = asked ?? pictures.find(({ id }) => id === gallery.base)
      if (!base) return
      state.gallery = gallery
      state.crosshair = gallery.viewer.show_crosshairs ?? state.crosshair
      state.colorbar = gallery.viewer.show_colorbar ?? state.colorbar
      setBase(state, base)
      if (!asked)
        pictures.filter(({ id }) => gallery.overlays?.includes(id)).forEach((picture) => addOverlay(state, picture))
    },
    galleryGrew(state, { payload }: PayloadAction<Gallery>) {
      if (payload.job_id === state.gallery?.job_id) state.gallery = payload
    },
    imageAnnounced(state, { payload }: PayloadAction<string>) {
      state.announced = payload
    },
    jobDeleted(state, { payload }: PayloadAction<string>) {
      if (payload !== state.gallery?.job_id) return
      state.gallery = null
      state.layers = []
    },
    imageOpened(state, { payload }: PayloadAction<AssetsImage>) {
      const picture = { ...payload, stage: 'Opened files', display: { id: '', filename_template: '' } }
      state.opened = [...state.opened.filter(({ path }) => path !== picture.path), picture].slice(-MAX_OPENED)
      setBase(state, picture)
    },
    baseChosen(state, { payload }: PayloadAction<Picture>) {
      setBase(state, payload)
    },
    overlayToggled(state, { payload }: PayloadAction<Picture>) {
      const index = state.layers.findIndex(({ image }) => image.id === payload.id)
      if (index > 0) state.layers.splice(index, 1)
      else if (index < 0 && state.layers.length > 0) addOverlay(state, payload)
    },
    layerChanged(state, { payload: { index, ...change } }: PayloadAction<{ index: number } & Partial<Layer>>) {
      Object.assign(state.layers[index] ?? {}, change)
    },
    displayChanged(
      state,
      {
        payload,
      }: PayloadAction<Partial<Pick<Viewer, 'frame' | 'view' | 'tool' | 'crosshair' | 'colorbar' | 'smooth'>>>,
    ) {
      Object.assign(state, payload)
    },
  },
})

export const {
  galleryShown,
  galleryGrew,
  imageAnnounced,
  jobDeleted,
  imageOpened,
  baseChosen,
  overlayToggled,
  layerChanged,
  displayChanged,
} = viewerSlice.actions

import { Niivue, SLICE_TYPE } from '@niivue/niivue'
import { tokenRGB } from '../../theme/theme'
import type { View } from './slice'

const HAIR_PIXELS = 1.05
const GAP_PIXELS = 20
const FONT_PIXELS = 14
/** The crosshair ends short of the orientation letters. */
const LETTER_PIXELS = 20

const colour = (name: string, scale = 1) => [...tokenRGB(name).map((value) => (scale * value) / 255), 1]

const sliceTypes: Record<View, SLICE_TYPE> = {
  axial: SLICE_TYPE.AXIAL,
  coronal: SLICE_TYPE.CORONAL,
  sagittal: SLICE_TYPE.SAGITTAL,
  multi: SLICE_TYPE.MULTIPLANAR,
  render: SLICE_TYPE.RENDER,
}

type Layout = Parameters<Niivue['setCustomLayout']>[0]

/** NiiVue's own layouts leave a quarter of the canvas empty, or more. Height is the share that may be used. */
const threePlanes = (height: number): Layout => [
  { sliceType: SLICE_TYPE.AXIAL, position: [0, 0, 0.55, height] },
  { sliceType: SLICE_TYPE.CORONAL, position: [0.57, 0, 0.43, 0.49 * height] },
  { sliceType: SLICE_TYPE.SAGITTAL, position: [0.57, 0.51 * height, 0.43, 0.49 * height] },
]

/** NiiVue would draw the colour bar over the image. This share leaves it room in the smallest window. */
const ABOVE_COLOUR_BAR = 0.89

/** An empty layout lets one view fill the canvas. */
function layoutOf(view: View, colourBar: boolean): Layout {
  if (view === 'multi') return threePlanes(colourBar ? ABOVE_COLOUR_BAR : 1)
  return colourBar ? [{ sliceType: sliceTypes[view], position: [0, 0, 1, ABOVE_COLOUR_BAR] }] : []
}

/** NiiVue as this app wants it. */
export class Renderer extends Niivue {
  showCrosshair = true

  constructor() {
    super({
      logLevel: 'error',
      loadingText: '',
      dragAndDropEnabled: false,
      viewModeHotKey: '',
      backColor: colour('canvas'),
      fontColor: colour('on-canvas'),
      crosshairColor: colour('crosshair', 0.7),
      crosshairWidthUnit: 'mm',
      fontMinPx: FONT_PIXELS,
      fontSizeScaling: 0,
      colorbarMargin: 0.06,
      showColorbarBorder: false,
      showAllOrientationMarkers: true,
      isOrientCube: true,
      yoke3Dto2DZoom: true,
    })
  }

  /** Takes effect at the next drawing. */
  arrange(view: View): void {
    Object.assign(this, { customLayout: layoutOf(view, this.opts.isColorbar) })
    this.opts.sliceType = sliceTypes[view]
  }

  /** Text gets a dark ground, since the orientation letters would vanish on a bright image. */
  override drawText(...args: Parameters<Niivue['drawText']>): void {
    const [[left = 0, top = 0], text, scale = 1] = args
    const size = FONT_PIXELS * devicePixelRatio * scale
    this.drawRect([left - 2, top, this.textWidth(size, text) + 4, size + 2], this.opts.backColor)
    super.drawText(...args)
  }

  /** NiiVue sizes its crosshair in millimetres, so that it vanishes or hides the image as the scale changes. */
  override drawCrosshairs3D(...args: Parameters<Niivue['drawCrosshairs3D']>): void {
    const [, , matrix, flat] = args
    if (!this.showCrosshair || !flat || !matrix || this.gl.isContextLost()) return
    const { gl } = this
    const [left = 0, bottom = 0, tileWidth = 0, tileHeight = 0] = gl.getParameter(gl.VIEWPORT) as Int32Array
    const mmPerPixel = (2 * devicePixelRatio) / (tileWidth * Math.hypot(matrix[0], matrix[4], matrix[8]))
    if (!(Math.abs((HAIR_PIXELS * mmPerPixel) / this.opts.crosshairWidth - 1) < 0.05)) {
      Object.assign(this.opts, { crosshairWidth: HAIR_PIXELS * mmPerPixel, crosshairGap: GAP_PIXELS * mmPerPixel })
      if (this.crosshairs3D?.mm) this.crosshairs3D.mm[0] = NaN // has NiiVue build it anew
    }
    const margin = LETTER_PIXELS * devicePixelRatio
    gl.enable(gl.SCISSOR_TEST)
    gl.scissor(
      left + margin,
      bottom + margin,
      Math.max(0, tileWidth - 2 * margin),
      Math.max(0, tileHeight - 2 * margin),
    )
    super.drawCrosshairs3D(...args)
    gl.disable(gl.SCISSOR_TEST)
  }
}

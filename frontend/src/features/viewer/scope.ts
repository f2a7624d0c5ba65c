import { DRAG_MODE, NVImage } from '@niivue/niivue'
import { messageOf } from '../../api/bindings'
import { fetchFrame, voxelsOf } from '../../api/data'
import type { PackColormap } from '../../api/generated'
import { clamp } from '../../components/format'
import type { Triple } from '../../imaging/grid'
import { measure, type Range } from '../../imaging/intensity'
import { Renderer } from './niivue'
import type { DragTool, Layer, View } from './slice'

/** What the scope is to show. */
export interface Scene {
  layers: Layer[]
  frame: number
  view: View
  tool: DragTool
  crosshair: boolean
  colorbar: boolean
  smooth: boolean
  radiological: boolean
  colormaps: Record<string, PackColormap>
}

/** What the scope has to tell. Voxels and sizes run to the right, front and top. */
export interface Readout {
  problem: string
  /** Set when only a new scope can help. */
  broken: boolean
  colormaps: string[]
  /** By image id. */
  intensities: Record<string, ReturnType<typeof measure>>
  location?: { mm: number[]; voxel: Triple; size: Triple; values: number[] }
}

const NO_WEBGL =
  'The viewer needs WebGL2, which this graphics driver or remote desktop does not offer. Your images are safe in their folders, and the mask editor and comparisons work without it.'
const LOST_CONTEXT = 'The graphics driver has reset the viewer. Nothing is lost.'

function centre(nv: Renderer): void {
  Object.assign(nv.scene, { pan2Dxyzmm: [0, 0, 0, 1], volScaleMultiplier: 1, crosshairPos: [0.5, 0.5, 0.5] })
}

/** NiiVue and its canvas. One scope outlives the tab, because a web view frees WebGL contexts late. */
export class Scope {
  readonly element = document.createElement('div')
  private readonly canvas = this.element.appendChild(document.createElement('canvas'))
  private readonly listeners = new Set<() => void>()
  private readout: Readout = { problem: '', broken: false, colormaps: [], intensities: {} }
  private nv?: Renderer
  /** The frames on the screen, and no others, by image id and frame. */
  private volumes = new Map<string, NVImage>()
  private look = ''
  private next?: Scene
  private drawing = false

  subscribe = (listener: () => void) => {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  read = () => this.readout

  private tell(change: Partial<Readout>): void {
    this.readout = { ...this.readout, ...change }
    this.listeners.forEach((listener) => listener())
  }

  /** Scenes that come while one is loading are skipped, apart from the last. */
  async show(scene: Scene): Promise<void> {
    this.next = scene
    if (this.drawing || this.readout.broken) return
    this.drawing = true
    for (let scene; (scene = this.next);) {
      this.next = undefined
      try {
        await this.draw((this.nv ??= await this.start()), scene)
        if (!this.readout.broken) this.tell({ problem: '' })
      } catch (error) {
        if (!this.readout.broken) this.tell({ problem: messageOf(error), broken: !this.nv })
      }
    }
    this.drawing = false
  }

  private async start(): Promise<Renderer> {
    if (!this.canvas.getContext('webgl2', { alpha: true, antialias: false })) throw new Error(NO_WEBGL)
    this.canvas.addEventListener('webglcontextlost', () => this.tell({ problem: LOST_CONTEXT, broken: true }))
    const nv = new Renderer()
    await nv.attachToCanvas(this.canvas, false)
    this.canvas.tabIndex = -1
    nv.onLocationChange = () => this.locate(nv)
    return nv
  }

  private async draw(nv: Renderer, scene: Scene): Promise<void> {
    for (const [name, map] of Object.entries(scene.colormaps))
      nv.addColormap(name, map as Parameters<Renderer['addColormap']>[1])
    const resized = await this.load(nv, scene)
    const colormaps = nv.colormaps().filter((name) => !/^[_$]/.test(name))
    this.tell({ colormaps })

    const primary = { crosshair: DRAG_MODE.crosshair, window: DRAG_MODE.none, pan: DRAG_MODE.pan }[scene.tool]
    Object.assign(nv.opts, {
      isColorbar: scene.colorbar,
      isRadiologicalConvention: scene.radiological,
      mouseEventConfig: { leftButton: { primary }, rightButton: DRAG_MODE.none, centerButton: DRAG_MODE.pan },
    })
    nv.arrange(scene.view)
    nv.showCrosshair = scene.crosshair
    if (resized) centre(nv)

    // Uploading the voxels again is slow, and is needed only when their colours change.
    const look = JSON.stringify([[...this.volumes.keys()], scene.layers, scene.smooth, colormaps.length])
    if (look === this.look) nv.drawScene()
    else {
      scene.layers.forEach(({ image, colormap, opacity, window }, index) => {
        const volume = nv.volumes[index]!
        volume._colormap = colormaps.includes(colormap) ? colormap : 'gray'
        volume._opacity = opacity
        ;[volume.cal_min, volume.cal_max] = window ?? this.readout.intensities[image.id]!.window
      })
      nv.opts.isNearestInterpolation = !scene.smooth
      nv.updateGLVolume()
      this.look = look
    }
    this.locate(nv)
  }

  /** Fetches the frames that are not here yet, and says whether the base has another size now. */
  private async load(nv: Renderer, { layers, frame }: Scene): Promise<boolean> {
    const volumes = new Map<string, NVImage>()
    const intensities: Readout['intensities'] = {}
    for (const { image } of layers) {
      const shown = Math.min(frame, image.shape[3] - 1)
      const key = `${image.id}/${shown}`
      let volume = this.volumes.get(key)
      let intensity = this.readout.intensities[image.id]
      if (!volume || !intensity) {
        const file = await fetchFrame(image.id, shown)
        intensity ??= measure(voxelsOf(file))
        volume = await NVImage.loadFromUrl({ url: file, name: `${key}.nii` })
      }
      volumes.set(key, volume)
      intensities[image.id] = intensity
    }
    const before = String(nv.back?.dimsRAS)
    this.volumes = volumes
    // NiiVue's own methods would upload every layer again for each that is added or removed.
    nv.volumes = [...volumes.values()]
    nv.back = nv.volumes[0] ?? null
    nv.overlays = nv.volumes.slice(1)
    this.tell({ intensities })
    return before !== String(nv.back?.dimsRAS)
  }

  private locate(nv: Renderer): void {
    const size = nv.back?.dimsRAS?.slice(1, 4) as Triple | undefined
    if (!size) return
    const voxel = size.map((n, axis) => clamp(Math.floor(nv.scene.crosshairPos[axis]! * n), 0, n - 1)) as Triple
    const mm = Array.from(nv.frac2mm(nv.vox2frac(voxel), 0, true)).slice(0, 3)
    const values = nv.volumes.map((volume) => {
      const [i, j, k] = volume.mm2vox(mm)
      return volume.getValue(i!, j!, k!)
    })
    this.tell({ location: { mm, voxel, size, values } })
  }

  /** Moves the crosshair by voxels to the right, front and top. */
  move(by: Triple): void {
    const { nv, readout } = this
    if (!nv || !readout.location) return
    const { voxel, size } = readout.location
    nv.scene.crosshairPos = nv.vox2frac(voxel.map((at, axis) => clamp(at + by[axis]!, 0, size[axis]! - 1)) as Triple)
    nv.drawScene()
    this.locate(nv)
  }

  /** Zooms about the crosshair. */
  zoom(factor: number): void {
    const { nv } = this
    if (!nv?.back) return
    const view = nv.scene.pan2Dxyzmm
    const zoom = clamp(view[3] * factor, 0.5, 20)
    const mm = nv.frac2mm(nv.scene.crosshairPos)
    for (const axis of [0, 1, 2] as const) view[axis] += (view[3] - zoom) * mm[axis]
    nv.scene.volScaleMultiplier = view[3] = zoom
    nv.drawScene()
  }

  fit(): void {
    if (!this.nv) return
    centre(this.nv)
    this.move([0, 0, 0])
  }

  async png(): Promise<Uint8Array> {
    // The canvas can be read only in the turn in which it was drawn.
    this.nv?.drawScene()
    const blob = await new Promise<Blob | null>((resolve) => this.canvas.toBlob(resolve))
    if (!blob) throw new Error('The view could not be read.')
    return new Uint8Array(await blob.arrayBuffer())
  }

  windowOf(layer: Layer): Range | undefined {
    return layer.window ?? this.readout.intensities[layer.image.id]?.window
  }

  close(): void {
    this.nv?.cleanup()
    this.element.remove()
  }
}

let scope: Scope | undefined

export const currentScope = () => (scope ??= new Scope())

export function replaceScope(): Scope {
  scope?.close()
  return (scope = new Scope())
}

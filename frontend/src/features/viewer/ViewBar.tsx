import { Camera, Contrast, Crosshair, FolderOpen, Hand, Maximize, ZoomIn, ZoomOut } from 'lucide-react'
import { api } from '../../api/bindings'
import { upload } from '../../api/data'
import type { AssetsImage } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { save } from '../../app/thunk'
import { Btn, IconBtn } from '../../components/Btn'
import { Segmented, type Segment } from '../../components/Segmented'
import { Switch } from '../../components/Switch'
import { flatPlane } from '../../imaging/grid'
import { planeSegments } from '../../imaging/planeSegments'
import { pickAndOpen } from '../shell/commands'
import { conventionChosen } from '../shell/slice'
import type { Scope } from './scope'
import { ZOOM_STEP } from './Screen'
import { displayChanged, type DragTool, type View } from './slice'

const tools: Segment<DragTool>[] = [
  { value: 'crosshair', label: 'Point', icon: Crosshair, hint: 'Drag to move the crosshair' },
  {
    value: 'window',
    label: 'Window',
    icon: Contrast,
    hint: 'Drag to set window and level (or drag with the right button)',
  },
  { value: 'pan', label: 'Pan', icon: Hand, hint: 'Drag to move the image (or drag with the middle button)' },
]

export function ViewBar({ scope, base }: { scope: Scope; base: AssetsImage }) {
  const dispatch = useAppDispatch()
  const view = useAppSelector((state) => state.viewer.view)
  const tool = useAppSelector((state) => state.viewer.tool)
  const disabled = flatPlane(base) !== undefined
  const views: Segment<View>[] = [
    ...planeSegments(base),
    { value: 'multi', label: 'Multiplanar', disabled },
    { value: 'render', label: '3-D', disabled },
  ]
  return (
    <div className="toolbar">
      <Segmented label="View" value={view} segments={views} onChange={(view) => dispatch(displayChanged({ view }))} />
      <Segmented
        label="Dragging"
        value={tool}
        segments={tools}
        onChange={(tool) => dispatch(displayChanged({ tool }))}
      />
      <IconBtn icon={ZoomOut} label="Zoom out (-)" onClick={() => scope.zoom(1 / ZOOM_STEP)} />
      <IconBtn icon={ZoomIn} label="Zoom in (+)" onClick={() => scope.zoom(ZOOM_STEP)} />
      <IconBtn icon={Maximize} label="Fit and centre" onClick={() => scope.fit()} />
      <span className="grow" />
      <Btn icon={FolderOpen} onClick={() => dispatch(pickAndOpen('image'))}>
        Open…
      </Btn>
      <Btn
        icon={Camera}
        onClick={() => dispatch(save(async () => api.SavePicture(await upload(await scope.png()), base.name)))}
      >
        Save PNG…
      </Btn>
    </div>
  )
}

export function ViewOptions() {
  const dispatch = useAppDispatch()
  const { crosshair, colorbar, smooth } = useAppSelector((state) => state.viewer)
  const radiological = useAppSelector((state) => state.ui.radiological)
  return (
    <section className="view-options" aria-label="Display">
      <Switch checked={crosshair} onChange={(crosshair) => dispatch(displayChanged({ crosshair }))}>
        Crosshair
      </Switch>
      <Switch checked={colorbar} onChange={(colorbar) => dispatch(displayChanged({ colorbar }))}>
        Colour bar
      </Switch>
      <Switch checked={smooth} onChange={(smooth) => dispatch(displayChanged({ smooth }))}>
        Smooth
      </Switch>
      <Switch
        checked={radiological}
        title="Show the patient's right on the left"
        onChange={(on) => dispatch(conventionChosen(on))}
      >
        Radiological
      </Switch>
    </section>
  )
}

import { MonitorX } from 'lucide-react'
import { useEffect, useLayoutEffect, useRef, type KeyboardEvent, type PointerEvent } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import type { Triple } from '../../imaging/grid'
import type { Range } from '../../imaging/intensity'
import { MOVES } from '../../imaging/SliceView'
import type { Readout, Scope } from './scope'
import { layerChanged } from './slice'

/** The drag, in pixels, that doubles the window's width or moves its level by that width. */
const WINDOW_DRAG = 300
export const ZOOM_STEP = 1.25

/** Holds the scope's canvas, and gives it the keyboard and the drag that sets window and level. */
export function Screen({ scope, readout, onRestart }: { scope: Scope; readout: Readout; onRestart: () => void }) {
  const dispatch = useAppDispatch()
  const { layers, frame, view, tool, crosshair, colorbar, smooth } = useAppSelector((state) => state.viewer)
  const radiological = useAppSelector((state) => state.ui.radiological)
  const colormaps = useAppSelector((state) => state.workflows.colormaps)
  const host = useRef<HTMLDivElement>(null)
  const drag = useRef<{ x: number; y: number; window: Range }>(null)

  useLayoutEffect(() => {
    const element = host.current!
    element.prepend(scope.element)
    const zoom = (event: WheelEvent) => {
      if (!event.ctrlKey && !event.metaKey) return
      event.preventDefault()
      event.stopPropagation()
      scope.zoom(ZOOM_STEP ** -Math.sign(event.deltaY))
    }
    element.addEventListener('wheel', zoom, { capture: true, passive: false })
    return () => {
      element.removeEventListener('wheel', zoom, { capture: true })
      scope.element.remove()
    }
  }, [scope])
  useEffect(() => {
    void scope.show({ layers, frame, view, tool, crosshair, colorbar, smooth, radiological, colormaps })
  }, [scope, layers, frame, view, tool, crosshair, colorbar, smooth, radiological, colormaps])

  const press = (event: PointerEvent) => {
    const window = layers[0] && scope.windowOf(layers[0])
    const wanted = event.button === 2 || (event.button === 0 && tool === 'window')
    drag.current = window && wanted ? { x: event.clientX, y: event.clientY, window } : null
  }
  const move = (event: PointerEvent) => {
    if (!drag.current || event.buttons === 0) return
    const {
      x,
      y,
      window: [low, high],
    } = drag.current
    const half = ((high - low) / 2) * 2 ** ((event.clientX - x) / WINDOW_DRAG)
    const level = (low + high) / 2 + ((high - low) * (event.clientY - y)) / WINDOW_DRAG
    dispatch(layerChanged({ index: 0, window: [level - half, level + half] }))
  }
  const key = (event: KeyboardEvent) => {
    const step = MOVES[event.key]
    const zoom = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key]
    if (step) {
      const [right, up, through] = [step[0], -step[1], step[2]]
      const x = radiological ? -right : right
      const by: Triple =
        view === 'sagittal' ? [through, right, up] : view === 'coronal' ? [x, through, up] : [x, up, through]
      scope.move(by)
    } else if (zoom) scope.zoom(zoom)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <div
      ref={host}
      className="screen"
      role="application"
      aria-label="The image. Arrow keys move the crosshair, Page Up and Page Down change the slice, and plus and minus zoom."
      tabIndex={0}
      onKeyDownCapture={key}
      onPointerDownCapture={press}
      onPointerMoveCapture={move}
      onPointerUpCapture={() => (drag.current = null)}
    >
      {readout.problem && (
        <div className="cover" role="alert">
          <Empty icon={MonitorX} title="The image cannot be shown" text={readout.problem}>
            {readout.broken && (
              <Btn look="primary" onClick={onRestart}>
                Restart the viewer
              </Btn>
            )}
          </Empty>
        </div>
      )}
    </div>
  )
}

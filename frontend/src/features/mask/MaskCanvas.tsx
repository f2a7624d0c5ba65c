import { useRef, type KeyboardEvent, type PointerEvent } from 'react'
import { useAppSelector } from '../../app/hooks'
import type { Plane, Triple } from '../../imaging/grid'
import { greyOf, type Range } from '../../imaging/intensity'
import { MOVES, over, pointedAt, SliceView, type Painter } from '../../imaging/SliceView'
import { tokenRGB } from '../../theme/theme'
import type { Session } from './session'

export interface Viewport {
  zoom: number
  pan: [number, number]
}

interface Props {
  session: Session
  /** One frame, on the mask's grid. */
  background: Float32Array
  /** In the frame that is being edited. */
  plane: Plane
  /** Where the brush is. */
  place: Triple
  window: Range
  viewport: Viewport
  onMove: (place: number[]) => void
  onPan: (pan: [number, number]) => void
}

type Point = [number, number]

export function MaskCanvas({
  session: { draft, allowEdit },
  background,
  plane,
  place,
  window,
  viewport,
  onMove,
  onPan,
}: Props) {
  const brush = useAppSelector((state) => state.mask)
  const tool = allowEdit ? brush.tool : 'pan'
  const [column, row, slice] = place
  /** While panning this is where the pointer holds the image, in pixels; while painting, its last voxel. */
  const drag = useRef<{ panning: boolean; from: Point }>(null)
  const spaceHeld = useRef(false)

  const painter = (): Painter => {
    const tint = tokenRGB('mask')
    return (pixels, offset, index) => {
      const grey = greyOf(background[index % draft.frameVoxels]!, window)
      const share = draft.voxels[index] ? brush.opacity : 0
      for (let c = 0; c < 3; c++) pixels[offset + c] = grey + share * (tint[c]! - grey)
    }
  }
  const stroke = (from: Point, to: Point) => {
    if (tool === 'brush' || tool === 'eraser') draft.paint(plane, slice, from, to, brush.size, tool === 'brush')
  }
  const begin = (at: Point, shift: boolean) => (tool === 'fill' ? draft.fill(plane, slice, at, !shift) : stroke(at, at))
  const end = () => {
    drag.current = null
    spaceHeld.current = false
    draft.endStroke()
  }

  const press = (event: PointerEvent) => {
    event.currentTarget.setPointerCapture(event.pointerId)
    const panning = tool === 'pan' || event.button !== 0
    drag.current = {
      panning,
      from: panning ? [event.clientX - viewport.pan[0], event.clientY - viewport.pan[1]] : pointedAt(event),
    }
    if (!panning) begin(pointedAt(event), event.shiftKey)
  }
  const move = (event: PointerEvent) => {
    const held = drag.current
    if (held?.panning) return onPan([event.clientX - held.from[0], event.clientY - held.from[1]])
    const at = pointedAt(event)
    onMove([...at, slice])
    if (!held) return
    stroke(held.from, at)
    held.from = at
  }
  const key = (event: KeyboardEvent) => {
    const step = MOVES[event.key]?.map((by) => (event.shiftKey ? 5 * by : by)) as Triple | undefined
    if (step && tool === 'pan' && !step[2]) onPan([viewport.pan[0] - 20 * step[0], viewport.pan[1] - 20 * step[1]])
    else if (step) {
      onMove([column + step[0], row + step[1], slice + step[2]])
      if (spaceHeld.current && !step[2]) stroke([column, row], [column + step[0], row + step[1]])
    } else if (event.key === ' ') {
      spaceHeld.current = true
      begin([column, row], event.shiftKey)
    } else return
    event.preventDefault()
  }

  const millimetres = (tool === 'fill' ? 1 : brush.size) * Math.min(...plane.spacing)
  const share = (axis: 0 | 1) => `${(100 * millimetres) / plane.spacing[axis] / plane.size[axis]}%`
  return (
    <SliceView
      aria-label="The mask over its image. Arrow keys move the brush, Space paints, and Page Up and Page Down change the slice."
      plane={plane}
      slice={slice}
      painter={painter}
      {...viewport}
      style={tool === 'pan' ? { cursor: 'grab' } : undefined}
      marks={
        tool !== 'pan' && (
          <span className="brush" style={{ ...over(plane, column, row), width: share(0), height: share(1) }} />
        )
      }
      onPointerDown={press}
      onPointerMove={move}
      onLostPointerCapture={end}
      onWheel={(event) => onMove([column, row, slice - Math.sign(event.deltaY)])}
      onKeyDown={key}
      onKeyUp={(event) => event.key === ' ' && end()}
      onBlur={end}
    />
  )
}

import './slice.css'
import {
  useLayoutEffect,
  useRef,
  type ComponentProps,
  type CSSProperties,
  type PointerEvent,
  type ReactNode,
} from 'react'
import type { Plane } from './grid'

/** Writes red, green and blue at offset for the voxel with this index. */
export type Painter = (pixels: Uint8ClampedArray, offset: number, index: number) => void

interface Props extends ComponentProps<'div'> {
  plane: Plane
  slice: number
  /** Called on every render, to give that render's painter. */
  painter: () => Painter
  zoom?: number
  /** In screen pixels. */
  pan?: [number, number]
  /** Drawn over the slice, and placed with `over`. */
  marks?: ReactNode
}

/** One slice in its true proportions, a canvas pixel for each voxel. It needs no WebGL. */
export function SliceView({ plane, slice, painter, zoom = 1, pan = [0, 0], marks, children, ...rest }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null)
  const [width, height] = plane.size
  useLayoutEffect(() => {
    const picture = new ImageData(width, height)
    const pixels = picture.data.fill(255)
    const paint = painter()
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++)
        paint(pixels, 4 * (row * width + column), plane.index(column, row, slice))
    }
    canvas.current!.getContext('2d')!.putImageData(picture, 0, 0)
  })
  const aspect = (width * plane.spacing[0]) / (height * plane.spacing[1])
  const frame = { '--aspect': aspect, '--zoom': zoom, translate: `calc(${pan[0]}px - 50%) calc(${pan[1]}px - 50%)` }
  return (
    <div className="slice-view" role="application" tabIndex={0} {...rest}>
      <div className="frame" style={frame as CSSProperties}>
        <canvas ref={canvas} width={width} height={height} />
        {marks}
      </div>
      {plane.letters.map((letter, edge) => (
        <span key={edge} className={`letter edge-${edge}`}>
          {letter}
        </span>
      ))}
      {children}
    </div>
  )
}

/** The column and row under the pointer, which may lie outside the slice. */
export function pointedAt(event: PointerEvent): [number, number] {
  const canvas = event.currentTarget.querySelector('canvas')!
  const { left, top, width, height } = canvas.getBoundingClientRect()
  return [
    Math.floor(((event.clientX - left) / width) * canvas.width),
    Math.floor(((event.clientY - top) / height) * canvas.height),
  ]
}

/** The style that puts a mark on a voxel's centre. */
export const over = ({ size }: Plane, column: number, row: number) => ({
  left: `${(100 * (column + 0.5)) / size[0]}%`,
  top: `${(100 * (row + 0.5)) / size[1]}%`,
})

/** How each key moves a cursor: by columns, rows and slices. */
export const MOVES: Record<string, [number, number, number] | undefined> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, -1, 0],
  ArrowDown: [0, 1, 0],
  PageUp: [0, 0, 1],
  PageDown: [0, 0, -1],
}

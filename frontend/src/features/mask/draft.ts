import type { Plane } from '../../imaging/grid'

type Point = readonly [column: number, row: number]

/** A mask that is being edited: a byte for each voxel, in the file's own order, so nothing is ever resampled. */
export class Draft {
  readonly voxels: Uint8Array
  /** The number of voxels inside, for each frame. */
  readonly counts: number[]
  private version = 0
  private readonly listeners = new Set<() => void>()
  // A stroke is the list of the voxels that it turned over.
  private stroke: number[] = []
  private readonly done: Uint32Array[] = []
  private undone: Uint32Array[] = []

  constructor(
    readonly frameVoxels: number,
    frames: number,
  ) {
    this.voxels = new Uint8Array(frameVoxels * frames)
    this.counts = Array<number>(frames).fill(0)
  }

  /** Gives an empty frame its first state. */
  load(frame: number, values: ArrayLike<number>): void {
    for (let i = 0; i < this.frameVoxels; i++) if (values[i]! > 0) this.turn(frame * this.frameVoxels + i)
  }

  /** The plane, moved to a frame of this mask. */
  inFrame(plane: Plane, frame: number): Plane {
    return { ...plane, index: (column, row, slice) => frame * this.frameVoxels + plane.index(column, row, slice) }
  }

  subscribe = (listener: () => void) => {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  read = () => this.version

  get edited(): boolean {
    return this.done.length + this.stroke.length > 0
  }

  get canRedo(): boolean {
    return this.undone.length > 0
  }

  /** Draws a line with a brush that is round in millimetres, and size of the finer voxels wide. */
  paint(plane: Plane, slice: number, from: Point, to: Point, size: number, inside: boolean): void {
    const [across, down] = plane.spacing
    const radius = (size / 2) * Math.min(across, down)
    const [reachX, reachY] = [Math.floor(radius / across), Math.floor(radius / down)]
    const steps = Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]), 1)
    for (let step = 0; step <= steps; step++) {
      const column = Math.round(from[0] + ((to[0] - from[0]) * step) / steps)
      const row = Math.round(from[1] + ((to[1] - from[1]) * step) / steps)
      for (let y = -reachY; y <= reachY; y++) {
        for (let x = -reachX; x <= reachX; x++) {
          if ((x * across) ** 2 + (y * down) ** 2 <= radius ** 2) this.set(plane, slice, column + x, row + y, inside)
        }
      }
    }
    this.changed()
  }

  /** Sets the connected region of the slice around start. */
  fill(plane: Plane, slice: number, start: Point, inside: boolean): void {
    const open = [start]
    while (open.length > 0) {
      const [x, y] = open.pop()!
      if (this.set(plane, slice, x, y, inside)) open.push([x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1])
    }
    this.changed()
  }

  /** Makes all that was drawn since the last call one step of undo. */
  endStroke(): void {
    if (this.stroke.length === 0) return
    this.done.push(Uint32Array.from(this.stroke))
    this.stroke = []
    this.undone = []
    this.changed()
  }

  undo(): void {
    this.endStroke()
    this.replay(this.done, this.undone)
  }

  redo(): void {
    this.endStroke()
    this.replay(this.undone, this.done)
  }

  private replay(from: Uint32Array[], to: Uint32Array[]): void {
    const stroke = from.pop()
    if (!stroke) return
    stroke.forEach((index) => this.turn(index))
    to.push(stroke)
    this.changed()
  }

  private set(plane: Plane, slice: number, column: number, row: number, inside: boolean): boolean {
    if (column < 0 || row < 0 || column >= plane.size[0] || row >= plane.size[1]) return false
    const index = plane.index(column, row, slice)
    if (this.voxels[index] === Number(inside)) return false
    this.turn(index)
    this.stroke.push(index)
    return true
  }

  private turn(index: number): void {
    this.voxels[index]! ^= 1
    this.counts[Math.floor(index / this.frameVoxels)]! += this.voxels[index] ? 1 : -1
  }

  private changed(): void {
    this.version++
    this.listeners.forEach((listener) => listener())
  }
}

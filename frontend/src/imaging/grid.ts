import type { AssetsImage } from '../api/generated'

/** The voxels of an image and their place in the patient, in RAS millimetres. */
export type Grid = Pick<AssetsImage, 'shape' | 'affine'>
export type Triple = [number, number, number]
export type Axis = 0 | 1 | 2

export const PLANES = ['sagittal', 'coronal', 'axial'] as const
/** A plane's place in PLANES is the patient axis across it. */
export type PlaneName = (typeof PLANES)[number]

const AXES: Axis[] = [0, 1, 2]
const ORDERS: [Axis, Axis, Axis][] = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
]

export const spacing = ({ affine }: Grid, axis: Axis) => Math.hypot(...affine.map((row) => row[axis])) || 1

export function voxelMillilitres({ affine: [a, b, c] }: Grid): number {
  return (
    Math.abs(
      a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]),
    ) / 1000
  )
}

/** The voxel axes that run most nearly to the patient's right, front and top. */
function axesOf(grid: Grid): [Axis, Axis, Axis] {
  const fit = (order: Axis[]) =>
    order.reduce<number>((sum, axis, world) => sum + Math.abs(grid.affine[world]![axis]) / spacing(grid, axis), 0)
  return ORDERS.reduce((best, order) => (fit(order) > fit(best) ? order : best))
}

/** The plane in which an image has a single slice, if there is one. */
export const flatPlane = (grid: Grid): PlaneName | undefined =>
  PLANES[axesOf(grid).findLastIndex((axis) => grid.shape[axis] === 1)]

/** The plane of the image's own slices. */
export const nativePlane = (grid: Grid): PlaneName => flatPlane(grid) ?? PLANES[axesOf(grid).indexOf(2)]!

export const voxelIndex = ({ shape }: Grid, [i, j, k]: Triple) => i + shape[0] * (j + shape[1] * k)

export const centreOf = ({ shape }: Grid) => AXES.map((axis) => Math.floor(shape[axis] / 2)) as Triple

export const positionOf = ({ affine }: Grid, [i, j, k]: Triple) =>
  affine.map((row) => row[0] * i + row[1] * j + row[2] * k + row[3]) as Triple

/** A position as distances to the right or left, front or back, top or bottom. */
export const positionText = (mm: readonly number[]) =>
  `${AXES.map((axis) => `${(mm[axis]! < 0 ? 'LPI' : 'RAS')[axis]} ${Math.abs(mm[axis]!).toFixed(1)}`).join('  ')} mm`

/** A grid as the screen shows it. A place on it is [column, row, slice], from the top left. */
export interface Plane {
  size: Triple
  /** Millimetres for each column and row. */
  spacing: [number, number]
  /** The patient's directions at the left, top, right and bottom edge. */
  letters: string[]
  /** The index of a place's voxel in the file. */
  index: (column: number, row: number, slice: number) => number
  voxelAt: (place: Triple) => Triple
  placeOf: (voxel: Triple) => Triple
}

export function planeOf(grid: Grid, name: PlaneName, radiological: boolean): Plane {
  const worlds = ({ axial: [0, 1, 2], coronal: [0, 2, 1], sagittal: [1, 2, 0] } as const)[name]
  // Whether columns, rows and slices count towards right, front or top.
  const forwards = [!(radiological && worlds[0] === 0), false, true]
  const axes = worlds.map((world) => axesOf(grid)[world])
  const size = axes.map((axis) => grid.shape[axis]) as Triple
  const flipped = AXES.map((n) => grid.affine[worlds[n]][axes[n]!] >= 0 !== forwards[n])
  const turn = (n: number, at: number) => (flipped[n] ? size[n]! - 1 - at : at)
  const voxelAt = (place: Triple) => AXES.map((axis) => turn(axes.indexOf(axis), place[axes.indexOf(axis)]!)) as Triple
  const origin = voxelIndex(grid, voxelAt([0, 0, 0]))
  const stride = (place: Triple) => voxelIndex(grid, voxelAt(place)) - origin
  const [across, down, through] = [stride([1, 0, 0]), stride([0, 1, 0]), stride([0, 0, 1])]
  const letter = (n: 0 | 1, far: boolean) => (forwards[n] === far ? 'RAS' : 'LPI')[worlds[n]]!
  return {
    size,
    spacing: [spacing(grid, axes[0]!), spacing(grid, axes[1]!)],
    letters: [letter(0, false), letter(1, false), letter(0, true), letter(1, true)],
    index: (column, row, slice) => origin + column * across + row * down + slice * through,
    voxelAt,
    placeOf: (voxel) => AXES.map((n) => turn(n, voxel[axes[n]!])) as Triple,
  }
}

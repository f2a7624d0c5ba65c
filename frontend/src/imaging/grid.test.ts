import { describe, expect, test } from 'vitest'
import { Draft } from '../features/mask/draft'
import { flatPlane, nativePlane, planeOf, PLANES, positionOf, voxelMillilitres, type Grid, type Triple } from './grid'

const SIZE = [6, 7, 8]
const SPACING = [1, 2, 3]

/** The same box of the patient, stored in each of the 48 axis orders. */
const grids = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
].flatMap((worlds) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((flips) => {
    const affine = [0, 1, 2].map(() => [0, 0, 0, 0])
    worlds.forEach((world, axis) => {
      const flipped = (flips >> axis) & 1
      affine[world]![axis] = flipped ? -SPACING[world]! : SPACING[world]!
      affine[world]![3] = flipped ? (SIZE[world]! - 1) * SPACING[world]! : 0
    })
    return { shape: [...worlds.map((world) => SIZE[world]), 1], affine } as Grid
  }),
)

function positionsInside(grid: Grid, draft: Draft): string[] {
  const [nx, ny] = grid.shape
  const voxelOf = (n: number): Triple => [n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)]
  return [...draft.voxels]
    .flatMap((inside, n) =>
      inside
        ? positionOf(grid, voxelOf(n))
            .map((mm, axis) => mm / SPACING[axis]!)
            .join()
        : [],
    )
    .sort()
}

describe('an L drawn at the top left lands on the same place in the patient in all 48 axis orders', () => {
  test.each([
    ['axial', false, ['0,6,2', '0,5,2', '0,4,2', '1,4,2']],
    ['axial', true, ['5,6,2', '5,5,2', '5,4,2', '4,4,2']],
    ['coronal', false, ['0,2,7', '0,2,6', '0,2,5', '1,2,5']],
    ['sagittal', true, ['2,0,7', '2,0,6', '2,0,5', '2,1,5']],
  ] as const)('%s, radiological: %s', (name, radiological, expected) => {
    expect(new Set(grids.map((grid) => JSON.stringify(grid))).size).toBe(48)
    for (const grid of grids) {
      const draft = new Draft(6 * 7 * 8, 1)
      const plane = planeOf(grid, name, radiological)
      draft.paint(plane, 2, [0, 0], [0, 2], 1, true)
      draft.paint(plane, 2, [0, 2], [1, 2], 1, true)
      expect(positionsInside(grid, draft)).toEqual([...expected].sort())
    }
  })
})

test('the letters name the edges', () => {
  const letters = (radiological: boolean) =>
    PLANES.map((name) => planeOf(grids[29]!, name, radiological).letters.join(''))
  expect(letters(false)).toEqual(['PSAI', 'LSRI', 'LARP'])
  expect(letters(true)).toEqual(['PSAI', 'RSLI', 'RALP'])
})

test('places and voxels convert both ways, and a voxel keeps its volume', () => {
  for (const grid of grids) {
    const plane = planeOf(grid, 'coronal', true)
    expect(plane.placeOf(plane.voxelAt([1, 2, 3]))).toEqual([1, 2, 3])
    expect(voxelMillilitres(grid)).toBeCloseTo(0.006)
  }
})

test('a single slice knows its plane', () => {
  const sagittal: Grid = {
    shape: [64, 64, 1, 1],
    affine: [
      [0, 0.1, 5, 0],
      [1, 0, 0, 0],
      [0, 1, -0.5, 0],
    ],
  }
  expect([flatPlane(sagittal), flatPlane(grids[0]!), nativePlane(grids[0]!)]).toEqual(['sagittal', undefined, 'axial'])
})

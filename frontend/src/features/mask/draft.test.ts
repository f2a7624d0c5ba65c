import { expect, test } from 'vitest'
import { planeOf, type Grid } from '../../imaging/grid'
import { Draft } from './draft'

const grid: Grid = {
  shape: [9, 9, 2, 1],
  affine: [
    [1, 0, 0, 0],
    [0, 2, 0, 0],
    [0, 0, 1, 0],
  ],
}
const plane = planeOf(grid, 'axial', false)
const empty = () => new Draft(new Float32Array(9 * 9 * 2))

test('voxels above zero are inside', () => {
  expect([...new Draft([-1, 0, 0.1, 2, NaN]).voxels]).toEqual([0, 0, 1, 1, 0])
})

test('the brush is round in millimetres, and stops at the edge', () => {
  const draft = empty()
  draft.paint(plane, 0, [4, 4], [4, 4], 5, true)
  expect(draft.count).toBe(3 + 5 + 3)
  draft.paint(plane, 0, [-1, 0], [-1, 0], 3, true)
  expect(draft.count).toBe(12)
})

test('fill stays within its outline and its slice, and undo goes back stroke by stroke', () => {
  const draft = empty()
  const corners = [
    [1, 1],
    [5, 1],
    [5, 5],
    [1, 5],
    [1, 1],
  ] as const
  corners.slice(1).forEach((corner, i) => draft.paint(plane, 1, corners[i]!, corner, 1, true))
  draft.endStroke()
  draft.fill(plane, 1, [3, 3], true)
  draft.endStroke()
  const counts = [draft.count]
  for (const step of ['undo', 'undo', 'undo', 'redo'] as const) {
    draft[step]()
    counts.push(draft.count)
  }
  expect(counts).toEqual([25, 16, 0, 0, 16])

  draft.paint(plane, 1, [1, 1], [1, 1], 1, false)
  draft.endStroke()
  expect([draft.count, draft.canRedo]).toEqual([15, false])
})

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
const empty = () => new Draft(9 * 9 * 2, 2)

test('voxels above zero are inside', () => {
  const draft = new Draft(5, 1)
  draft.load(0, [-1, 0, 0.1, 2, NaN])
  expect([...draft.voxels]).toEqual([0, 0, 1, 1, 0])
})

test('each frame has its own strokes and size', () => {
  const draft = empty()
  draft.fill(draft.inFrame(plane, 1), 0, [0, 0], true)
  expect([draft.counts, draft.voxels.indexOf(1)]).toEqual([[0, 81], 9 * 9 * 2])
})

test('the brush is round in millimetres, and stops at the edge', () => {
  const draft = empty()
  draft.paint(plane, 0, [4, 4], [4, 4], 5, true)
  expect(draft.counts[0]).toBe(3 + 5 + 3)
  draft.paint(plane, 0, [-1, 0], [-1, 0], 3, true)
  expect(draft.counts[0]).toBe(12)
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
  const counts = [draft.counts[0]]
  for (const step of ['undo', 'undo', 'undo', 'redo'] as const) {
    draft[step]()
    counts.push(draft.counts[0])
  }
  expect(counts).toEqual([25, 16, 0, 0, 16])

  draft.paint(plane, 1, [1, 1], [1, 1], 1, false)
  draft.endStroke()
  expect([draft.counts[0], draft.canRedo]).toEqual([15, false])
})

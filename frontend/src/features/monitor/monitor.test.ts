import { expect, test } from 'vitest'
import { MAX_LINES, type FeedUpdate } from '../../api/generated'
import { updatesArrived } from '../../app/actions'
import { curvesOf } from './curves'
import { rowsOf } from './rows'
import { monitorSlice } from './slice'

const update = (first: number, length: number, job_id = 'a'): FeedUpdate => ({
  seq: 0,
  job_id,
  lines: Array.from({ length }, (_, i) => ({ n: first + i, time: 0, level: 'info', message: '' })),
})
const linesAfter = (...updates: FeedUpdate[]) =>
  monitorSlice.reducer(undefined, updatesArrived(updates)).lines.map(({ n }) => n)

test('a flood leaves the last lines, in order', () => {
  const lines = linesAfter(...Array.from({ length: 1000 }, (_, i) => update(100 * i + 1, 100)))
  expect(lines).toEqual(Array.from({ length: MAX_LINES }, (_, i) => 100_001 - MAX_LINES + i))
})

test('repeats are dropped, and a gap or a new job starts the log over', () => {
  expect(linesAfter(update(1, 3), update(2, 3))).toEqual([1, 2, 3, 4])
  expect(linesAfter(update(1, 3), update(9, 2))).toEqual([9, 10])
  expect(linesAfter(update(1, 3), update(1, 1, 'b'))).toEqual([1])
})

test('long lines are wrapped at spaces where they have any, and lose nothing', () => {
  const line = { n: 1, time: 0, level: 'info', message: 'one two three\n  abcdefghijkl' } as const
  expect(rowsOf([line], 8).map(({ message }) => message)).toEqual(['one two ', 'three', '  ', 'abcdefgh', 'ijkl'])
})

test('a chart shows the latest run of each metric, the error norm first', () => {
  const points = [1, 2, 3, 1, 2].map((iteration, n) => ({
    n,
    stage: 0,
    series: 'cg',
    iteration,
    values: { extra: 0, error_norm: 10 - n },
  }))
  expect(curvesOf(points)).toEqual([
    { name: 'error_norm', iterations: [1, 2], values: [7, 6] },
    { name: 'extra', iterations: [1, 2], values: [0, 0] },
  ])
})

import { expect, test } from 'vitest'
import { measure } from './intensity'

test('a spike, NaN and infinity do not spoil the window', () => {
  const voxels = Float32Array.from({ length: 10_000 }, (_, i) => (i % 100) * 1e-7)
  voxels.set([1, NaN, Infinity])
  const { window, range } = measure(voxels)
  expect(window[0]).toBe(0)
  expect(window[1] / 99e-7).toBeCloseTo(1)
  expect(range).toEqual([0, 1])
})

test.each([
  [
    [0, 0, 0],
    [0, 1],
  ],
  [
    [0, 0, 1],
    [0, 1],
  ],
  [
    [5, 5],
    [0, 5],
  ],
  [
    [-2, -2],
    [-2, 0],
  ],
  [
    [-3, 0, 3],
    [-3, 3],
  ],
])('%j is shown from %j', (voxels, window) => {
  expect(measure(Float32Array.from(voxels)).window).toEqual(window)
})

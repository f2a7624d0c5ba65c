import { afterEach, expect, test, vi } from 'vitest'
import { InOrder } from './inOrder'

afterEach(() => vi.useRealTimers())

function start() {
  vi.useFakeTimers()
  const got: number[] = []
  const lost = vi.fn()
  const feed = new InOrder<{ seq: number }>((updates) => got.push(...updates.map(({ seq }) => seq)), lost)
  const add = (...numbers: number[]) => {
    numbers.forEach((seq) => feed.add({ seq }))
    vi.advanceTimersByTime(100)
  }
  return { got, lost, feed, add }
}

test('updates wait for the snapshot and for each other', () => {
  const { got, lost, feed, add } = start()
  add(4, 5, 7)
  expect(got).toEqual([])
  feed.continueAfter(4)
  add(3, 8)
  add(6)
  vi.advanceTimersByTime(10_000)
  expect(got).toEqual([5, 6, 7, 8])
  expect(lost).not.toHaveBeenCalled()
})

test('an update that never comes asks for a new snapshot', () => {
  const { got, lost, feed, add } = start()
  feed.continueAfter(0)
  add(2, 3)
  vi.advanceTimersByTime(10_000)
  expect(lost).toHaveBeenCalledOnce()
  feed.continueAfter(2)
  expect(got).toEqual([3])
})

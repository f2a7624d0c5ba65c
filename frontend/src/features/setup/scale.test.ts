import { expect, test } from 'vitest'
import type { WorkflowParam } from '../../api/generated'
import { scaleOf } from './scale'

test.each<Partial<WorkflowParam>>([
  { min: 0, max: 1000, scale: 'log', default: 0.01 },
  { min: 0, max: 1, scale: 'log', default: 1e-9 },
  { min: 1e-6, max: 3, scale: 'log' },
  { min: -1, max: 1, step: 0.1 },
  { min: 0, max: 0.75, precision: 2 },
  { min: 1, max: 500, type: 'int' },
  { min: 1, max: 5000, type: 'int', scale: 'log' },
])('the slider of %j reaches both ends, and every key press moves it', (fields) => {
  const { steps, valueAt, positionOf } = scaleOf({ name: 'p', type: 'float', default: null, ...fields })!
  expect([valueAt(0), valueAt(steps)]).toEqual([fields.min, fields.max])
  for (let at = 0; at < steps; at++) {
    expect(valueAt(positionOf(valueAt(at)) + 1)).toBeGreaterThan(valueAt(at))
    expect(String(valueAt(at)).length).toBeLessThan(11)
  }
})

import type { WorkflowParam } from '../../api/generated'
import { clamp } from '../../components/format'

/** How a slider's whole-numbered positions, from 0 to steps, stand for a parameter's values. */
export interface Scale {
  steps: number
  valueAt: (position: number) => number
  positionOf: (value: number) => number
}

const PER_DECADE = 10
const DECADES_ABOVE_ZERO = 6

export function scaleOf(param: WorkflowParam): Scale | null {
  const { min, max } = param
  if (min === undefined || max === undefined || !(max > min)) return null
  const tidy = (value: number, digits: number) =>
    clamp(param.type === 'int' ? Math.round(value) : Number(value.toPrecision(digits)), min, max)

  if (param.scale === 'log' && min >= 0 && param.type !== 'int') {
    // Where the minimum is 0, the first position stands for it and the decades start at the second.
    const first = min === 0 ? 1 : 0
    const usual = Number(param.default) > 0 ? Number(param.default) : max
    const low = min || Math.min(max / 10 ** DECADES_ABOVE_ZERO, usual / 10)
    const steps = first + Math.ceil(PER_DECADE * Math.log10(max / low) - 1e-9)
    return {
      steps,
      valueAt: (at) => (at === 0 ? min : at === steps ? max : tidy(low * 10 ** ((at - first) / PER_DECADE), 2)),
      positionOf: (value) => (value < low ? 0 : Math.round(first + PER_DECADE * Math.log10(value / low))),
    }
  }
  const fine = param.precision === undefined ? 10 ** Math.floor(Math.log10((max - min) / 100)) : 10 ** -param.precision
  const step = param.step || (param.type === 'int' ? 1 : fine)
  const steps = Math.ceil((max - min) / step - 1e-9)
  if (param.scale === 'log' && min >= 0) {
    const span = Math.log1p(steps)
    const positions = Math.min(steps, 100)
    // Each position adds at least one step, so that the arrow keys always move.
    const stepsAt = (at: number) => Math.max(at, Math.round(Math.expm1((span * at) / positions)))
    return {
      steps: positions,
      valueAt: (at) => tidy(min + step * stepsAt(at), 12),
      positionOf: (value) =>
        Math.min((value - min) / step, Math.round((positions * Math.log1p((value - min) / step)) / span)),
    }
  }
  return {
    steps,
    valueAt: (at) => tidy(Math.abs(min + at * step) < step * 1e-9 ? 0 : min + at * step, 12),
    positionOf: (value) => Math.round((value - min) / step),
  }
}

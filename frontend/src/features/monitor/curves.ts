import type { FeedPoint } from '../../api/generated'

export interface Curve {
  name: string
  iterations: number[]
  values: number[]
}

/**
 * One curve for each metric: the latest run of the series that reported it last. A run ends where
 * the stage changes or the iterations start over, as they do for each slice.
 */
export function curvesOf(points: readonly FeedPoint[]): Curve[] {
  const runs = new Map<string, Curve>()
  const latest = new Map<string, Curve>()
  for (const { stage, series, iteration, values } of points) {
    for (const [name, value] of Object.entries(values ?? {})) {
      const key = `${stage}/${series}/${name}`
      let run = runs.get(key)
      if (!run || iteration <= run.iterations.at(-1)!) runs.set(key, (run = { name, iterations: [], values: [] }))
      run.iterations.push(iteration)
      run.values.push(value)
      latest.set(name, run)
    }
  }
  const rank = ({ name }: Curve) => ['penalty', 'error_norm'].indexOf(name)
  return [...latest.values()].sort((a, b) => rank(b) - rank(a))
}

/** A curve that falls through decades is read best on a log scale. */
export function wantsLogScale({ values }: Curve): boolean {
  const low = Math.min(...values)
  return low > 1e-20 && Math.max(...values) > 30 * low
}

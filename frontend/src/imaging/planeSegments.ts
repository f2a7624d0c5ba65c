import { capital } from '../components/format'
import type { Segment } from '../components/Segmented'
import { flatPlane, PLANES, type Grid, type PlaneName } from './grid'

/** The choice of plane. A single slice has only its own. */
export function planeSegments(grid: Grid): Segment<PlaneName>[] {
  const only = flatPlane(grid)
  return PLANES.toReversed().map((value) => ({
    value,
    label: capital(value),
    disabled: only !== undefined && only !== value,
  }))
}

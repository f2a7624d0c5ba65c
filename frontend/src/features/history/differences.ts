import type { HistoryRecord } from '../../api/generated'
import { valueText } from '../../components/format'

/** The values that a job's stages ran with, by "STEP.PARAM". */
export const parametersOf = ({ stages }: HistoryRecord) =>
  new Map(
    (stages ?? []).flatMap(({ params }) =>
      Object.entries(params ?? {}).map(([key, value]) => [key, valueText(value)] as const),
    ),
  )

function choicesOf(record: HistoryRecord): Map<string, string> {
  const { options, stages } = record
  return new Map([
    ['Input', record.input_path],
    ['Workflow', record.workflow_name],
    ['Measurement', valueText(options.measurement ?? 'last')],
    ['Calibration', options.calibration_path ?? ''],
    ['Skipped stages', (stages ?? []).flatMap(({ name, status }) => (status === 'skipped' ? name : [])).join(', ')],
    ['Reviews', (stages ?? []).flatMap(({ gate }) => gate?.outcome ?? []).join(', ')],
    ['FORGE Studio', record.app_version],
    ...parametersOf(record),
  ])
}

/** Each choice in which two jobs differ, with its value in either. */
export function differences(a: HistoryRecord, b: HistoryRecord): [name: string, a: string, b: string][] {
  const [left, right] = [choicesOf(a), choicesOf(b)]
  return [...new Set([...left.keys(), ...right.keys()])]
    .filter((name) => left.get(name) !== right.get(name))
    .map((name) => [name, left.get(name) || '–', right.get(name) || '–'])
}

/** b minus a, and its norm relative to a's. Voxels that are not finite count as equal. */
export function subtract(a: Float32Array, b: Float32Array): { voxels: Float32Array; relative: number } {
  const voxels = new Float32Array(a.length)
  let [error, norm] = [0, 0]
  for (let i = 0; i < a.length; i++) {
    const difference = b[i]! - a[i]!
    if (!Number.isFinite(difference)) continue
    voxels[i] = difference
    error += difference ** 2
    norm += a[i]! ** 2
  }
  return { voxels, relative: error === 0 ? 0 : Math.sqrt(error / norm) }
}

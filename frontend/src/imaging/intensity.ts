/** The values that are shown as black and as white. */
export type Range = [low: number, high: number]

const SAMPLES = 100_000
const OUTLIERS = 0.002

/** A window that a few extreme voxels do not spoil, and the whole range of the finite values. */
export function measure(voxels: Float32Array): { window: Range; range: Range } {
  let [least, most, filled] = [Infinity, -Infinity, 0]
  for (let i = 0; i < voxels.length; i++) {
    const value = voxels[i]!
    if (!Number.isFinite(value)) continue
    if (value < least) least = value
    if (value > most) most = value
    if (value !== 0) filled++
  }
  if (filled === 0) return { window: [0, 1], range: [0, 1] }
  if (least === most) [least, most] = [Math.min(0, least), Math.max(0, most)]

  const stride = Math.ceil(filled / SAMPLES)
  const sample = new Float32Array(Math.floor(filled / stride))
  for (let i = 0, seen = 0; i < voxels.length; i++) {
    if (voxels[i] !== 0 && Number.isFinite(voxels[i]) && ++seen % stride === 0) sample[seen / stride - 1] = voxels[i]!
  }
  sample.sort()
  const cut = Math.floor(sample.length * OUTLIERS)
  const [low, high] = [least >= 0 ? 0 : sample[cut]!, sample.at(-1 - cut)!]
  return { window: high > low ? [low, high] : [least, most], range: [least, most] }
}

/** The grey, from 0 to 255, of a value. */
export const greyOf = (value: number, [low, high]: Range) =>
  Math.min(255, Math.max(0, (255 * (value - low)) / (high - low))) || 0

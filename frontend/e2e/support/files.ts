import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { inRepository } from './home'

export const SCANS = {
  plain: inRepository('testdata/scans/plain/scan.h5'),
  undersampled: inRepository('testdata/scans/r3/scan.h5'),
  radial: inRepository('testdata/scans/radial/scan.h5'),
  twix: inRepository('testdata/scans/vd-oblique/scan.dat'),
}

export const TRUTH = inRepository('testdata/scans/vd-oblique/truth.nii.gz')

/** A uint8 NIfTI-1 mask, read without the app's own code. */
export function readMask(path: string) {
  const file = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)
  if (file.readInt16LE(70) !== 2) throw new Error(`${path} does not hold bytes`)
  return {
    shape: [1, 2, 3, 4].map((axis) => file.readInt16LE(40 + 2 * axis)),
    affine: Array.from({ length: 12 }, (_, i) => file.readFloatLE(280 + 4 * i)),
    voxels: file.subarray(file.readFloatLE(108)),
  }
}

/** Writes a uint8 NIfTI-1 file whose axes run to the right, front and top, in millimetres. */
export function writeBytes(path: string, shape: [number, number, number, number], voxels: Uint8Array): void {
  const header = Buffer.alloc(352)
  header.writeInt32LE(348, 0)
  for (const [i, size] of [4, ...shape, 1, 1, 1].entries()) header.writeInt16LE(size, 40 + 2 * i)
  for (const [offset, value] of [
    [70, 2],
    [72, 8],
    [254, 1],
  ])
    header.writeInt16LE(value!, offset) // type, bits, sform
  for (const offset of [76, 80, 84, 88, 280, 300, 320]) header.writeFloatLE(1, offset) // pixdim and the diagonal
  header.writeFloatLE(header.length, 108)
  header.write('n+1', 344)
  writeFileSync(path, Buffer.concat([header, voxels]))
}

import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { inRepository } from './home'

export const SCANS = {
  plain: inRepository('testdata/scans/plain/scan.h5'),
  undersampled: inRepository('testdata/scans/r3/scan.h5'),
  twix: inRepository('testdata/scans/vd-oblique/scan.dat'),
}

export const TRUTH = inRepository('testdata/scans/vd-oblique/truth.nii.gz')

/** A uint8 NIfTI-1 mask, read without the app's own code. */
export function readMask(path: string) {
  const file = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)
  if (file.readInt16LE(70) !== 2) throw new Error(`${path} does not hold bytes`)
  return {
    shape: [1, 2, 3].map((axis) => file.readInt16LE(40 + 2 * axis)),
    affine: Array.from({ length: 12 }, (_, i) => file.readFloatLE(280 + 4 * i)),
    voxels: file.subarray(file.readFloatLE(108)),
  }
}

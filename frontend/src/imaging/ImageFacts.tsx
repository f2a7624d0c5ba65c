import type { AssetsImage } from '../api/generated'
import { Facts } from '../components/Facts'
import { figure } from '../components/format'
import { spacing } from './grid'

export function ImageFacts({ image }: { image: AssetsImage }) {
  return (
    <Facts
      rows={[
        ['Matrix', image.shape.slice(0, image.shape[3] > 1 ? 4 : 3).join(' × ')],
        ['Voxel', `${([0, 1, 2] as const).map((axis) => figure(spacing(image, axis), 3)).join(' × ')} mm`],
        ['Type', image.datatype],
      ]}
    />
  )
}

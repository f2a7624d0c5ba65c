import { useCallback, useMemo, useState, type PointerEvent } from 'react'
import { fetchFrame, voxelsOf } from '../../api/data'
import type { AssetsImage } from '../../api/generated'
import { useAppSelector, useLoad } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { clamp, figure } from '../../components/format'
import { Segmented } from '../../components/Segmented'
import { Scrubber } from '../../components/Slider'
import { Switch } from '../../components/Switch'
import { centreOf, nativePlane, planeOf, positionOf, positionText, voxelIndex, type Triple } from '../../imaging/grid'
import { greyOf, measure, type Range } from '../../imaging/intensity'
import { planeSegments } from '../../imaging/planeSegments'
import { MOVES, over, pointedAt, SliceView, type Painter } from '../../imaging/SliceView'
import { tokenRGB } from '../../theme/theme'
import { subtract } from './differences'

const greys = (voxels: Float32Array, window: Range) => (): Painter => (pixels, offset, index) =>
  pixels.fill(greyOf(voxels[index]!, window), offset, offset + 3)

/** Black for no difference, and one colour for either sign. */
const signs = (voxels: Float32Array, reach: number) => (): Painter => {
  const [above, below] = [tokenRGB('mask'), tokenRGB('crosshair')]
  return (pixels, offset, index) => {
    const share = clamp(voxels[index]! / reach, -1, 1)
    for (let c = 0; c < 3; c++) pixels[offset + c] = Math.abs(share) * (share > 0 ? above : below)[c]!
  }
}

/** A, B and their difference on A's grid, with one crosshair. */
export function SideBySide({ a, b }: { a: AssetsImage; b: AssetsImage }) {
  const radiological = useAppSelector((state) => state.ui.radiological)
  const [planeName, setPlaneName] = useState(() => nativePlane(a))
  const [voxel, setVoxel] = useState(() => centreOf(a))
  const [frame, setFrame] = useState(0)
  const [oneWindow, setOneWindow] = useState(true)
  const plane = useMemo(() => planeOf(a, planeName, radiological), [a, planeName, radiological])
  const load = useCallback(async () => {
    const left = voxelsOf(await fetchFrame(a.id, frame))
    const right = voxelsOf(await fetchFrame(b.id, frame, a.id))
    const difference = subtract(left, right)
    const reach = Math.max(...measure(difference.voxels).window.map(Math.abs))
    return { left, right, difference, reach, leftWindow: measure(left).window, rightWindow: measure(right).window }
  }, [a, b, frame])
  const { data, error } = useLoad(load, null, 30)
  if (!data) return <div className="pane">{error && <Banner tone="danger">{error}</Banner>}</div>

  const place = plane.placeOf(voxel)
  const moveTo = (place: number[]) =>
    setVoxel(plane.voxelAt(place.map((at, n) => clamp(at, 0, plane.size[n]! - 1)) as Triple))
  const point = (event: PointerEvent) => event.buttons === 1 && moveTo([...pointedAt(event), place[2]])
  const { left, top } = over(plane, place[0], place[1])
  const { voxels, relative } = data.difference
  const panels = [
    { name: 'A', note: a.name, voxels: data.left, painter: greys(data.left, data.leftWindow) },
    {
      name: 'B',
      note: b.name,
      voxels: data.right,
      painter: greys(data.right, oneWindow ? data.leftWindow : data.rightWindow),
    },
    {
      name: 'B − A',
      note: relative === 0 ? 'identical' : `${figure(100 * relative, 3)}% of A`,
      reach: relative === 0 ? 0 : data.reach,
      voxels,
      painter: signs(voxels, data.reach),
    },
  ]
  return (
    <div className="pane">
      {String([a.shape.slice(0, 3), a.affine]) !== String([b.shape.slice(0, 3), b.affine]) && (
        <Banner tone="accent">The two images have different grids, so B is shown on A's, by nearest neighbour.</Banner>
      )}
      <div className="split side-by-side">
        {panels.map(({ name, note, voxels, painter, reach = 0 }) => (
          <figure key={name} className="pane">
            <figcaption className="row loose">
              <strong className="nowrap">{name}</strong>
              <span className="clip grow small" title={note}>
                {note}
              </span>
              <output aria-label={`Value in ${name}`}>{figure(voxels[voxelIndex(a, voxel)]!)}</output>
            </figcaption>
            <SliceView
              aria-label={`Image ${name}. Arrow keys move the crosshair, and Page Up and Page Down change the slice.`}
              plane={plane}
              slice={place[2]}
              painter={painter}
              marks={[
                <span key="x" className="hair upright" style={{ left }} />,
                <span key="y" className="hair level" style={{ top }} />,
              ]}
              onPointerDown={point}
              onPointerMove={point}
              onWheel={(event) => moveTo(place.with(2, place[2] - Math.sign(event.deltaY)))}
              onKeyDown={({ key }) => moveTo(place.map((at, n) => at + (MOVES[key]?.[n] ?? 0)))}
            >
              {reach > 0 && (
                <span className="signs row small">
                  −{figure(reach, 2)} <span /> +{figure(reach, 2)}
                </span>
              )}
            </SliceView>
          </figure>
        ))}
      </div>
      <div className="toolbar bottom compare-bar">
        <Segmented label="Plane" value={planeName} segments={planeSegments(a)} onChange={setPlaneName} />
        <Switch checked={oneWindow} onChange={setOneWindow}>
          Same window
        </Switch>
        <Scrubber
          label="Slice"
          index={place[2]}
          count={plane.size[2]}
          onChange={(slice) => moveTo(place.with(2, slice))}
        />
        <Scrubber label="Frame" index={frame} count={Math.min(a.shape[3], b.shape[3])} onChange={setFrame} />
        <span className="muted position">{positionText(positionOf(a, voxel))}</span>
      </div>
    </div>
  )
}

import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { figure } from '../../components/format'
import { Scrubber } from '../../components/Slider'
import { PLANES, positionText, type PlaneName, type Triple } from '../../imaging/grid'
import type { Readout, Scope } from './scope'
import { displayChanged } from './slice'

/** Slice and frame, and the value and position under the crosshair. */
export function StatusBar({ scope, readout: { location } }: { scope: Scope; readout: Readout }) {
  const dispatch = useAppDispatch()
  const { view, frame, layers } = useAppSelector((state) => state.viewer)
  const frames = Math.max(...layers.map(({ image }) => image.shape[3]))
  const axis = PLANES.indexOf(view as PlaneName)
  const goTo = (slice: number) =>
    scope.move([0, 0, 0].with(axis, slice - scope.read().location!.voxel[axis]!) as Triple)
  return (
    <div className="toolbar bottom status-bar">
      {location && axis >= 0 && (
        <Scrubber label="Slice" index={location.voxel[axis]!} count={location.size[axis]!} onChange={goTo} />
      )}
      <Scrubber
        label="Frame"
        index={Math.min(frame, frames - 1)}
        count={frames}
        onChange={(frame) => dispatch(displayChanged({ frame }))}
      />
      {location && (
        <output className="row loose" aria-label="Under the crosshair">
          <span className="muted">{positionText(location.mm)}</span>
          <strong>{location.values.map((value) => figure(value)).join(' · ')}</strong>
        </output>
      )}
    </div>
  )
}

import { Brush, Eraser, Hand, Maximize, PaintBucket, Redo2, Undo2, ZoomIn, ZoomOut } from 'lucide-react'
import { useCallback, useMemo, useState, useSyncExternalStore } from 'react'
import { undoKey, useAppDispatch, useAppSelector, useKeys, useLoad } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { IconBtn } from '../../components/Btn'
import { Facts } from '../../components/Facts'
import { Field } from '../../components/Field'
import { clamp, count } from '../../components/format'
import { Segmented, type Segment } from '../../components/Segmented'
import { Scrubber, Slider } from '../../components/Slider'
import { centreOf, nativePlane, planeOf, voxelMillilitres, type Triple } from '../../imaging/grid'
import { ImageFacts } from '../../imaging/ImageFacts'
import { Opacity } from '../../imaging/Opacity'
import { planeSegments } from '../../imaging/planeSegments'
import { MaskCanvas, type Viewport } from './MaskCanvas'
import { loadBackground, type Session } from './session'
import { brushChanged, type MaskTool } from './slice'
import { Verdict } from './Verdict'

const MAX_SIZE = 61
const FITTED: Viewport = { zoom: 1, pan: [0, 0] }
const tools: Segment<MaskTool>[] = [
  { value: 'brush', label: 'Brush', icon: Brush, hint: 'Add to the mask (B)' },
  { value: 'eraser', label: 'Eraser', icon: Eraser, hint: 'Take from the mask (E)' },
  {
    value: 'fill',
    label: 'Fill',
    icon: PaintBucket,
    hint: 'Fill a hole in this slice; with Shift, clear an island (F)',
  },
  { value: 'pan', label: 'Pan', icon: Hand, hint: 'Move the image (P)' },
]

export function MaskEditor({ session, scan, stage }: { session: Session; scan: string; stage: string }) {
  const { mask, draft, allowEdit } = session
  const dispatch = useAppDispatch()
  const { tool, size, opacity } = useAppSelector((state) => state.mask)
  const radiological = useAppSelector((state) => state.ui.radiological)
  useSyncExternalStore(draft.subscribe, draft.read)
  const [planeName, setPlaneName] = useState(() => nativePlane(mask))
  const plane = useMemo(() => planeOf(mask, planeName, radiological), [mask, planeName, radiological])
  const [voxel, setVoxel] = useState(() => centreOf(mask))
  const [viewport, setViewport] = useState(FITTED)
  const [brightness, setBrightness] = useState(0)
  const [frame, setFrame] = useState(0)
  const behind = useLoad(useCallback(() => loadBackground(session, frame), [session, frame]))

  const place = plane.placeOf(voxel)
  const moveTo = (place: number[]) =>
    setVoxel(plane.voxelAt(place.map((at, n) => clamp(at, 0, plane.size[n]! - 1)) as Triple))
  const zoom = (factor: number) =>
    setViewport(({ zoom, pan }) => {
      const next = clamp(zoom * factor, 0.5, 16)
      return { zoom: next, pan: [(pan[0] * next) / zoom, (pan[1] * next) / zoom] }
    })
  const resize = (size: number) => dispatch(brushChanged({ size: clamp(size, 1, MAX_SIZE) }))

  useKeys((event) => {
    const step = undoKey(event)
    if (step) return draft[step]()
    if (event.ctrlKey || event.metaKey) return
    const chosen = tools.find(({ value }) => value[0] === event.key.toLowerCase())
    if (chosen) dispatch(brushChanged({ tool: chosen.value }))
    if (event.key === '+' || event.key === '=') zoom(1.25)
    if (event.key === '-') zoom(0.8)
    if (event.key === '[' || event.key === ']') resize(size + (event.key === ']' ? 2 : -2))
  })

  const [low, high] = behind.data?.window ?? [0, 1]
  const shownFrame = behind.data?.frame ?? frame
  const inside = draft.counts[shownFrame]!
  return (
    <div className="pane">
      <div className="toolbar">
        {allowEdit && (
          <>
            <Segmented
              label="Tool"
              value={tool}
              segments={tools}
              onChange={(tool) => dispatch(brushChanged({ tool }))}
            />
            <IconBtn icon={Undo2} label="Undo" disabled={!draft.edited} onClick={() => draft.undo()} />
            <IconBtn icon={Redo2} label="Redo" disabled={!draft.canRedo} onClick={() => draft.redo()} />
            <span className="divider" />
          </>
        )}
        <Segmented label="Plane" value={planeName} segments={planeSegments(mask)} onChange={setPlaneName} />
        <IconBtn icon={ZoomOut} label="Zoom out (-)" onClick={() => zoom(0.8)} />
        <IconBtn icon={ZoomIn} label="Zoom in (+)" onClick={() => zoom(1.25)} />
        <IconBtn icon={Maximize} label="Fit and centre" onClick={() => setViewport(FITTED)} />
        <span className="grow" />
        <Verdict jobId={session.jobId} draft={draft} />
      </div>
      <div className="split">
        <div className="pane">
          {behind.error && <Banner tone="danger">{behind.error}</Banner>}
          {behind.data ? (
            <MaskCanvas
              session={session}
              background={behind.data.voxels}
              plane={draft.inFrame(plane, shownFrame)}
              place={place}
              window={[low, low + (high - low) / 2 ** brightness]}
              viewport={viewport}
              onMove={moveTo}
              onPan={(pan) => setViewport({ ...viewport, pan })}
            />
          ) : (
            <div className="grow" />
          )}
          {plane.size[2] * mask.shape[3] > 1 && (
            <div className="toolbar bottom">
              <Scrubber
                label="Slice"
                index={place[2]}
                count={plane.size[2]}
                onChange={(slice) => moveTo(place.with(2, slice))}
              />
              <Scrubber label="Frame" index={frame} count={mask.shape[3]} onChange={setFrame} />
            </div>
          )}
        </div>
        <aside className="sidebar stack scroll mask-side" aria-label="The mask">
          <div>
            <h2 className="clip" title={scan}>
              {scan}
            </h2>
            <p className="muted clip">{stage}</p>
          </div>
          <output aria-label="Size of the mask">
            <strong>{(inside * voxelMillilitres(mask)).toFixed(1)} mL</strong>
            <span className="muted"> {count(inside, 'voxel')}</span>
          </output>
          {allowEdit ? (
            <Field label="Brush size">
              {(id) => (
                <>
                  <Slider id={id} min={1} max={MAX_SIZE} step={2} value={size} onChange={resize} />
                  <span className="brush-size">{size}</span>
                </>
              )}
            </Field>
          ) : (
            <p className="muted">This workflow lets you approve or reject the result, but not edit it.</p>
          )}
          <Opacity value={opacity} onChange={(opacity) => dispatch(brushChanged({ opacity }))} />
          <Field label="Brightness">
            {(id) => <Slider id={id} min={-2} max={4} step={0.1} value={brightness} onChange={setBrightness} />}
          </Field>
          <h3 className="eyebrow">Volume</h3>
          <Facts
            rows={[
              ['Mask', mask.name],
              ['Image', session.background !== mask && session.background.name],
            ]}
          />
          <ImageFacts image={mask} />
          {allowEdit && (
            <p className="muted small">
              The wheel changes the slice, and [ and ] the brush. Without a mouse, the arrow keys move the brush and
              Space paints.
            </p>
          )}
        </aside>
      </div>
    </div>
  )
}

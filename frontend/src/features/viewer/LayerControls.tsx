import { useAppDispatch } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Field } from '../../components/Field'
import { figure, looseNumber } from '../../components/format'
import { CommitInput } from '../../components/Input'
import { Select } from '../../components/Select'
import { Slider } from '../../components/Slider'
import { ImageFacts } from '../../imaging/ImageFacts'
import { Opacity } from '../../imaging/Opacity'
import type { Readout } from './scope'
import { layerChanged, type Layer } from './slice'

const STEPS = 200

export function LayerControls({ layer, index, readout }: { layer: Layer; index: number; readout: Readout }) {
  const dispatch = useAppDispatch()
  const change = (change: Partial<Layer>) => dispatch(layerChanged({ index, ...change }))
  const intensity = readout.intensities[layer.image.id]
  if (!intensity) return null
  const [low, high] = layer.window ?? intensity.window
  const [least, most] = intensity.range
  const [level, width] = [(low + high) / 2, high - low]
  const unit = (most - least) / STEPS
  const setWindow = (low: number, high: number) => high > low && change({ window: [low, high] })
  const centre = (level: number, width: number) => setWindow(level - width / 2, level + width / 2)

  return (
    <section className="stack tight" aria-label={index === 0 ? 'Base image' : `Overlay ${layer.image.name}`}>
      <h3 className="clip" title={layer.image.path}>
        {layer.image.name}
      </h3>
      {index === 0 && <ImageFacts image={layer.image} />}
      <Field label="Colormap">
        {(id) => (
          <Select
            id={id}
            value={layer.colormap}
            options={readout.colormaps}
            onChange={(colormap) => change({ colormap })}
          />
        )}
      </Field>
      {index > 0 ? (
        <Opacity value={layer.opacity} onChange={(opacity) => change({ opacity })} />
      ) : (
        <>
          <Field label="Window">
            {(id) => (
              <Slider
                id={id}
                min={1}
                max={1.5 * STEPS}
                value={Math.round(width / unit)}
                onChange={(at) => centre(level, at * unit)}
              />
            )}
          </Field>
          <Field label="Level">
            {(id) => (
              <Slider
                id={id}
                min={0}
                max={STEPS}
                value={Math.round((level - least) / unit)}
                onChange={(at) => centre(least + at * unit, width)}
              />
            )}
          </Field>
        </>
      )}
      <div className="row">
        <CommitInput
          aria-label="Lowest value shown"
          value={figure(low, 3)}
          onCommit={(text) => setWindow(looseNumber(text), high)}
        />
        <span className="muted">to</span>
        <CommitInput
          aria-label="Highest value shown"
          value={figure(high, 3)}
          onCommit={(text) => setWindow(low, looseNumber(text))}
        />
        <Btn disabled={!layer.window} onClick={() => change({ window: null })}>
          Auto
        </Btn>
      </div>
    </section>
  )
}

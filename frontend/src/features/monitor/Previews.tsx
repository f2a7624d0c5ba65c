import { useState } from 'react'
import { previewURL } from '../../api/data'
import { useAppSelector } from '../../app/hooks'
import { Card } from '../../components/Card'

export function Previews() {
  const preview = useAppSelector((state) => state.monitor.live.preview)
  if (!preview) return null
  const { iteration, planes, upright, version } = preview
  return (
    <Card title="Preview" actions={iteration > 0 && <span className="muted small">Iteration {iteration}</span>}>
      <div className="previews">
        {planes?.map((name, index) => (
          <Plane key={index} name={name} upright={upright} url={previewURL(version, index)} />
        ))}
      </div>
    </Card>
  )
}

/** Asks for the newest picture only once the last has arrived, however fast they come. */
function Plane({ name, upright, url }: { name: string; upright: boolean; url: string }) {
  const radiological = useAppSelector((state) => state.ui.radiological)
  const [shown, setShown] = useState({ url, arrived: false })
  if (shown.arrived && shown.url !== url) setShown({ url, arrived: false })
  const arrive = () => setShown((shown) => ({ ...shown, arrived: true }))
  const mirrored = upright && radiological && name !== 'sagittal'
  const [left, right] = name === 'sagittal' ? 'PA' : mirrored ? 'RL' : 'LR'
  return (
    <figure>
      <img
        src={shown.url}
        alt={`Preview, ${name}`}
        className={mirrored ? 'mirrored' : undefined}
        draggable={false}
        onLoad={arrive}
        onError={arrive}
      />
      <figcaption>{upright ? `${left} · ${name} · ${right}` : name}</figcaption>
    </figure>
  )
}

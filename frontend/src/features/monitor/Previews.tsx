import { useState } from 'react'
import { previewURL } from '../../api/data'
import { useAppSelector } from '../../app/hooks'
import { Card } from '../../components/Card'

export function Previews() {
  const preview = useAppSelector((state) => state.monitor.live.preview)
  if (!preview) return null
  return (
    <Card title="Preview" actions={<span className="muted small">Iteration {preview.iteration}</span>}>
      <div className="previews">
        {preview.planes?.map((name, index) => (
          <Plane key={index} name={name} url={previewURL(preview.version, index)} />
        ))}
      </div>
    </Card>
  )
}

/** Asks for the newest picture only once the last has arrived, however fast they come. */
function Plane({ name, url }: { name: string; url: string }) {
  const [shown, setShown] = useState({ url, arrived: false })
  if (shown.arrived && shown.url !== url) setShown({ url, arrived: false })
  const arrive = () => setShown((shown) => ({ ...shown, arrived: true }))
  return (
    <figure>
      <img src={shown.url} alt={`Preview, ${name}`} draggable={false} onLoad={arrive} onError={arrive} />
      <figcaption>{name}</figcaption>
    </figure>
  )
}

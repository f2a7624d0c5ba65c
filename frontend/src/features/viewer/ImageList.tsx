import { Layers } from 'lucide-react'
import { memo } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { IconBtn } from '../../components/Btn'
import { Path } from '../../components/PathPicker'
import { baseChosen, overlayToggled } from './slice'

const reveal = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' })

export const ImageList = memo(function ImageList() {
  const dispatch = useAppDispatch()
  const gallery = useAppSelector((state) => state.viewer.gallery)
  const opened = useAppSelector((state) => state.viewer.opened)
  const shown = useAppSelector((state) => state.viewer.layers.map(({ image }) => image.id).join(' ')).split(' ')
  const pictures = [...(gallery?.pictures ?? []), ...opened]
  const job = opened.some(({ id }) => id === shown[0]) ? null : gallery
  return (
    <section className="stack tight" aria-label="Images">
      <div>
        <h2 className="clip" title={job?.input}>
          {job?.input ?? 'Images'}
        </h2>
        <p className="muted clip">{job?.workflow}</p>
      </div>
      <ul className="image-list scroll">
        {pictures.map((picture, index) => (
          <li key={index} ref={picture.id === shown[0] ? reveal : undefined}>
            {picture.stage !== pictures[index - 1]?.stage && <h3 className="eyebrow clip">{picture.stage}</h3>}
            <div className="row">
              <button
                type="button"
                className="choice"
                title={picture.path}
                aria-current={picture.id === shown[0]}
                onClick={() => dispatch(baseChosen(picture))}
              >
                {picture.display.description ? (
                  <span className="clip">{picture.display.description}</span>
                ) : (
                  <Path path={picture.name} />
                )}
              </button>
              {picture.id !== shown[0] && (
                <IconBtn
                  icon={Layers}
                  label={`Overlay ${picture.name}`}
                  aria-pressed={shown.includes(picture.id)}
                  onClick={() => dispatch(overlayToggled(picture))}
                />
              )}
            </div>
          </li>
        ))}
      </ul>
    </section>
  )
})

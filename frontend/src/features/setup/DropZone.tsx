import { FileInput, FlaskConical, FolderOpen, History } from 'lucide-react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { baseName, folderOf } from '../../components/format'
import { Path } from '../../components/PathPicker'
import { selectWorkflow } from './request'
import { openSample, openInput, pickInput } from './thunks'

export function DropZone() {
  const dispatch = useAppDispatch()
  const recent = useAppSelector((state) => state.setup.recent)
  const pinned = useAppSelector((state) => (state.setup.pinned ? selectWorkflow(state)?.name : ''))
  return (
    <div className="landing stack scroll">
      <div className="drop-zone">
        <Empty
          icon={FileInput}
          title={pinned ? `Drop a scan for ${pinned}` : 'Drop a scan here'}
          text="Siemens TWIX (.dat) or ISMRMRD (.h5, .mrd). Drop several, or a folder, to run them as a batch."
        >
          <Btn look="primary" icon={FolderOpen} onClick={() => dispatch(pickInput())}>
            Choose a scan…
          </Btn>
          <Btn icon={FlaskConical} onClick={() => dispatch(openSample())}>
            Use the sample
          </Btn>
        </Empty>
      </div>
      {recent.length > 0 && (
        <section className="stack tight" aria-label="Recent files">
          <h2 className="eyebrow">Recent</h2>
          <ul>
            {recent.map((path) => (
              <li key={path}>
                <button type="button" className="choice" onClick={() => dispatch(openInput(path))}>
                  <History className="muted" />
                  <span className="clip">{baseName(path)}</span>
                  <Path className="muted small grow" path={folderOf(path)} />
                </button>
              </li>
            ))}
          </ul>
        </section>
      )}
    </div>
  )
}

import './viewer.css'
import { FolderOpen, ScanEye } from 'lucide-react'
import { useState, useSyncExternalStore } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { JobBanners } from '../job/JobBanners'
import { pickAndOpen } from '../shell/commands'
import { tabChosen } from '../shell/slice'
import { ImageList } from './ImageList'
import { LayerControls } from './LayerControls'
import { currentScope, replaceScope } from './scope'
import { Screen } from './Screen'
import { StatusBar } from './StatusBar'
import { ViewBar, ViewOptions } from './ViewBar'

export default function ViewerTab() {
  const dispatch = useAppDispatch()
  const layers = useAppSelector((state) => state.viewer.layers)
  const showsActiveJob = useAppSelector(({ viewer, job }) => viewer.gallery?.job_id === job.record?.job_id)
  const [scope, setScope] = useState(currentScope)
  const readout = useSyncExternalStore(scope.subscribe, scope.read)
  if (!layers[0]) {
    return (
      <Empty
        icon={ScanEye}
        title="No image yet"
        text="A job's images appear here as soon as they are made. You can also open any NIfTI file, or drop one on the window."
      >
        <Btn look="primary" onClick={() => dispatch(tabChosen('setup'))}>
          Go to Setup
        </Btn>
        <Btn icon={FolderOpen} onClick={() => dispatch(pickAndOpen('image'))}>
          Open an image…
        </Btn>
      </Empty>
    )
  }
  return (
    <div className="pane">
      {showsActiveJob && <JobBanners />}
      <ViewBar scope={scope} base={layers[0].image} />
      <div className="split">
        <div className="pane">
          <Screen scope={scope} readout={readout} onRestart={() => setScope(replaceScope())} />
          <StatusBar scope={scope} readout={readout} />
        </div>
        <aside className="sidebar stack scroll viewer-side" aria-label="Images and their display">
          <ImageList />
          {layers.map((layer, index) => (
            <LayerControls key={layer.image.id} layer={layer} index={index} readout={readout} />
          ))}
          <ViewOptions />
        </aside>
      </div>
    </div>
  )
}

import { Play } from 'lucide-react'
import type { Preflight } from '../../api/generated'
import { useAppDispatch, useAppSelector, type Loaded } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { PathPicker } from '../../components/PathPicker'
import { Switch } from '../../components/Switch'
import { selectRunning } from '../job/slice'
import { selectOutputFolder } from '../settings/slice'
import { Obstacles } from './Obstacles'
import { selectRequest } from './request'
import { optionsChanged } from './slice'
import { run } from './thunks'

export function RunBar({ preflight }: { preflight: Loaded<Preflight | undefined> }) {
  const dispatch = useAppDispatch()
  const { workflow } = useAppSelector(selectRequest)
  const running = useAppSelector(selectRunning)
  const installing = useAppSelector((state) => state.setup.environment !== null)
  const badFields = Object.keys(preflight.data?.fields ?? {}).length > 0
  const plan = preflight.data?.plan
  const blocked =
    !preflight.stale &&
    (badFields || Boolean(preflight.data?.problem || plan?.missing?.length || plan?.missing_requirements?.length))
  return (
    <>
      <Obstacles preflight={preflight} />
      <div className="toolbar bottom run-bar">
        <OutputOptions />
        {(running || badFields) && (
          <span className="muted nowrap">{running ? 'Another job is running.' : 'A value needs correcting.'}</span>
        )}
        <Btn
          look="primary"
          icon={Play}
          disabled={!workflow || running || installing || blocked}
          onClick={() => dispatch(run())}
        >
          Run
        </Btn>
      </div>
    </>
  )
}

export function OutputOptions() {
  const dispatch = useAppDispatch()
  const outputDir = useAppSelector((state) => state.setup.outputDir)
  const noCache = useAppSelector((state) => state.setup.noCache)
  const usualFolder = useAppSelector(selectOutputFolder)
  const caching = useAppSelector((state) => state.settings.values?.cache.enabled)
  return (
    <>
      <span className="muted nowrap">Save in</span>
      <PathPicker
        name="output folder"
        purpose="folder"
        path={outputDir}
        placeholder={usualFolder}
        onChange={(outputDir) => dispatch(optionsChanged({ outputDir }))}
      />
      {caching && (
        <Switch checked={!noCache} onChange={(on) => dispatch(optionsChanged({ noCache: !on }))}>
          Use cache
        </Switch>
      )}
    </>
  )
}

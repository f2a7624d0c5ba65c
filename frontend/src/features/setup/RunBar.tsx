import { Play } from 'lucide-react'
import type { Preflight } from '../../api/generated'
import { useAppDispatch, useAppSelector, type Loaded } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { PathPicker } from '../../components/PathPicker'
import { Switch } from '../../components/Switch'
import { selectRunning } from '../job/slice'
import { selectOutputFolder } from '../settings/slice'
import { tabChosen } from '../shell/slice'
import { selectRequest } from './request'
import { optionsChanged } from './slice'
import { createEnvironment, run } from './thunks'

export function RunBar({ preflight }: { preflight: Loaded<Preflight | undefined> }) {
  const dispatch = useAppDispatch()
  const { workflow } = useAppSelector(selectRequest)
  const running = useAppSelector(selectRunning)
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
        <Btn look="primary" icon={Play} disabled={!workflow || running || blocked} onClick={() => dispatch(run())}>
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

/** What stands in the way of a run, named before it starts. */
function Obstacles({ preflight: { data, error } }: { preflight: Loaded<Preflight | undefined> }) {
  const dispatch = useAppDispatch()
  const workflowId = useAppSelector((state) => state.setup.workflowId)
  const environment = useAppSelector((state) => state.setup.environment)
  // The input's card says already why the file is no scan.
  const known = useAppSelector((state) => state.setup.input?.problem)
  const problem = error ?? data?.problem
  const missing = data?.plan.missing ?? []
  const requirements = data?.plan.missing_requirements ?? []
  return (
    <>
      {problem && (
        <Banner tone="danger">
          {problem === known
            ? 'This workflow needs a scan. Choose another file, or a workflow that takes this one.'
            : problem}
        </Banner>
      )}
      {missing.length > 0 && (
        <Banner tone="warn" actions={<Btn onClick={() => dispatch(tabChosen('settings'))}>Open Settings</Btn>}>
          {missing.join('\n')}
        </Banner>
      )}
      {environment && (
        <Banner tone="accent">
          Making a Python environment…<pre>{environment.join('\n')}</pre>
        </Banner>
      )}
      {!environment && requirements.length > 0 && (
        <Banner
          tone="warn"
          actions={<Btn onClick={() => dispatch(createEnvironment(workflowId))}>Download and install</Btn>}
        >
          Python lacks {requirements.join(', ')}. They can go into an environment of this workflow's own.
        </Banner>
      )}
    </>
  )
}

import type { Preflight } from '../../api/generated'
import { useAppDispatch, useAppSelector, type Loaded } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { capital } from '../../components/format'
import { tabChosen } from '../shell/slice'
import { createEnvironment } from './thunks'

/** What stands in the way of a run, named before it starts. */
export function Obstacles({ preflight: { data, error } }: { preflight: Loaded<Preflight | undefined> }) {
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
            : capital(problem)}
        </Banner>
      )}
      {missing.length > 0 && (
        <Banner tone="warn" actions={<Btn onClick={() => dispatch(tabChosen('settings'))}>Open Settings</Btn>}>
          {missing.map(capital).join('\n')}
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

import { useState } from 'react'
import { api } from '../../api/bindings'
import type { HardwareTool } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { Btn } from '../../components/Btn'
import { Field } from '../../components/Field'
import { capital } from '../../components/format'
import { PathPicker } from '../../components/PathPicker'
import { useSetting } from './fields'
import { changeSetting } from './thunks'
import { toolName } from './tools'

export function ToolSetting({ name, hint }: { name: 'python' | 'matlab' | 'julia' | 'forge'; hint?: string }) {
  const dispatch = useAppDispatch()
  const path = useSetting(`${name}.path`) as string
  const found = useAppSelector((state) => state.settings.hardware?.tools?.find((tool) => tool.name === name))
  const [result, setResult] = useState<HardwareTool | 'busy' | null>(null)
  const label = toolName(name)

  const check = (work: () => Promise<HardwareTool>) =>
    dispatch(
      attempt(async () => {
        setResult('busy')
        setResult(await work().finally(() => setResult(null)))
      }),
    )
  const detect = async () => {
    const tool = await api.DetectTool(name)
    if (!tool.problem) await dispatch(changeSetting(`${name}.path`, tool.path))
    return tool
  }
  const choose = (path: string) => {
    setResult(null)
    void dispatch(changeSetting(`${name}.path`, path))
  }

  return (
    <div>
      <Field label={label} hint={hint}>
        {() => (
          <>
            <PathPicker
              name={name === 'forge' ? 'FORGE folder' : `${label} program`}
              purpose={name === 'forge' ? 'folder' : 'program'}
              path={path}
              placeholder={found?.path ? `${found.path} (found)` : found ? 'Not found' : 'Searching…'}
              onChange={choose}
            />
            <Btn aria-label={`Detect ${label}`} disabled={result === 'busy'} onClick={() => check(detect)}>
              Detect
            </Btn>
            <Btn
              aria-label={`Test ${label}`}
              disabled={result === 'busy'}
              onClick={() => check(() => api.TestTool(name, path))}
            >
              Test
            </Btn>
          </>
        )}
      </Field>
      {result && (
        <div className="field">
          {result === 'busy' ? (
            <p className="muted">Trying {label}…</p>
          ) : (
            <p role="status" className={result.problem ? 'toned danger' : 'toned ok'}>
              {capital(result.problem) || `${label} works: ${result.version || result.path}`}
            </p>
          )}
        </div>
      )}
    </div>
  )
}

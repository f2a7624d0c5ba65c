import './settings.css'
import { FileCog, FolderOpen, Plus, X } from 'lucide-react'
import { useCallback } from 'react'
import { api } from '../../api/bindings'
import type { Place } from '../../api/generated'
import { useAppDispatch, useAppSelector, useLoad } from '../../app/hooks'
import { attempt, pick } from '../../app/thunk'
import { Btn, IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { confirm } from '../../components/confirm'
import { Field } from '../../components/Field'
import { bytes, count } from '../../components/format'
import { Path, PathPicker } from '../../components/PathPicker'
import { Segmented } from '../../components/Segmented'
import { historyChanged } from '../history/slice'
import { UpdateSettings } from '../updater/UpdateSettings'
import { ChoiceSetting, SwitchSetting, TextSetting } from './fields'
import { Machine } from './Machine'
import { OutputFolder } from './OutputFolder'
import { changeSetting, resetSettings } from './thunks'
import { ToolSetting } from './ToolSetting'

const themes = [
  { value: 'system', label: 'System' },
  { value: 'dark', label: 'Dark' },
  { value: 'light', label: 'Light' },
]
const show = (place: Place) => attempt(() => api.Show(place))

export default function SettingsTab() {
  const dispatch = useAppDispatch()
  const { values, hardware } = useAppSelector((state) => state.settings)
  if (!values) return null
  return (
    <div className="settings stack scroll">
      <Card title="General">
        <Field label="Theme">
          {() => (
            <Segmented
              label="Theme"
              value={values.theme}
              segments={themes}
              onChange={(theme) => dispatch(changeSetting('theme', theme))}
            />
          )}
        </Field>
        <Field label="Output folder">{() => <OutputFolder />}</Field>
      </Card>
      <Card title="Interpreters">
        <ToolSetting name="python" />
        <ToolSetting name="matlab" />
        <ToolSetting name="julia" />
        <Field label="Julia system image">
          {() => (
            <PathPicker
              name="Julia system image"
              purpose="file"
              path={values.julia.sysimage}
              placeholder="None"
              onChange={(path) => dispatch(changeSetting('julia.sysimage', path))}
            />
          )}
        </Field>
        <ModulePaths paths={values.modules.paths ?? []} />
      </Card>
      <Card title="FORGE binaries">
        <ToolSetting name="forge" hint="Optional. Without them, the built-in engine runs FORGE stages." />
        <ChoiceSetting
          name="forge.variant"
          label="Hardware variant"
          options={[
            ['auto', hardware ? `Automatic (${hardware.variant})` : 'Automatic'],
            ['cuda', 'CUDA'],
            ['metal', 'Metal'],
            ['cpu', 'CPU'],
          ]}
        />
      </Card>
      <Card title="Pipeline">
        <SwitchSetting
          name="cache.enabled"
          label="Enable Stage Caching"
          hint="A stage whose inputs, parameters and code are unchanged is not run again."
        />
        <TextSetting name="cache.max_gb" label="Cache size" unit="GB at most" />
        <CacheUsage />
        <TextSetting name="pipeline.stage_timeout_minutes" label="Stage timeout" unit="minutes; 0 means none" />
        <TextSetting name="pipeline.startup_timeout_seconds" label="Interpreter start-up" unit="seconds at most" />
      </Card>
      <Card title="Slurm">
        <p className="muted">What each scan of a batch asks of the cluster. Empty and 0 leave it to the cluster.</p>
        <TextSetting name="slurm.partition" label="Partition" />
        <TextSetting name="slurm.account" label="Account" />
        <TextSetting name="slurm.cpus" label="CPUs" />
        <TextSetting name="slurm.memory" label="Memory" placeholder="such as 16G" />
        <TextSetting name="slurm.time" label="Time" placeholder="such as 2:00:00" />
        <TextSetting name="slurm.max_parallel" label="Parallel tasks" unit="at most" />
        <Field
          label="Program on the nodes"
          hint="Where the nodes run an older system, choose the command-line build on a shared disk."
        >
          {() => (
            <PathPicker
              name="program for the nodes"
              purpose="program"
              path={values.slurm.executable}
              placeholder="This one"
              onChange={(path) => dispatch(changeSetting('slurm.executable', path))}
            />
          )}
        </Field>
      </Card>
      <UpdateSettings />
      <Card title="Advanced">
        <TextSetting
          name="monitor.sample_seconds"
          label="Sampling interval"
          unit="seconds between readings of CPU, memory and GPU"
        />
        <ChoiceSetting name="log.level" label="Log file level" options={['debug', 'info', 'warn', 'error']} />
        <div className="row">
          <Btn icon={FolderOpen} onClick={() => dispatch(show('logs'))}>
            Show logs
          </Btn>
          <Btn icon={FileCog} onClick={() => dispatch(show('settings'))}>
            Open the settings file
          </Btn>
          <span className="grow" />
          <Btn look="danger" onClick={() => dispatch(resetSettings())}>
            Reset all settings…
          </Btn>
        </div>
      </Card>
      <Card title="This machine">
        <Machine />
      </Card>
    </div>
  )
}

function ModulePaths({ paths }: { paths: string[] }) {
  const dispatch = useAppDispatch()
  const change = (paths: string[]) => dispatch(changeSetting('modules.paths', [...new Set(paths)]))
  return (
    <Field
      label="Module paths"
      hint="Scripts are looked for beside their workflow, in your modules folder, and then in these."
    >
      {() => (
        <div className="stack tight grow">
          {paths.map((path) => (
            <div key={path} className="row">
              <Path className="path" path={path} />
              <IconBtn
                icon={X}
                label={`Remove ${path}`}
                onClick={() => change(paths.filter((other) => other !== path))}
              />
            </div>
          ))}
          <div className="row">
            <Btn icon={Plus} onClick={() => dispatch(pick('folder', ([folder]) => change([...paths, folder.path])))}>
              Add a folder…
            </Btn>
            <Btn icon={FolderOpen} onClick={() => dispatch(show('modules'))}>
              Show my modules folder
            </Btn>
          </div>
        </div>
      )}
    </Field>
  )
}

function CacheUsage() {
  const dispatch = useAppDispatch()
  const revision = useAppSelector((state) => state.history.revision)
  const { data, error } = useLoad(
    useCallback(() => api.CacheUsage(), []),
    revision,
  )
  const clear = attempt(async () => {
    const text = 'Every stage will run again the next time. The results in your job folders are kept.'
    if (!(await confirm({ title: 'Clear the cache?', text, yes: 'Clear', danger: true }))) return
    await api.ClearCache()
    dispatch(historyChanged())
  })
  return (
    <Field label="In the cache" error={error}>
      {() => (
        <>
          <span className="grow">{data && `${count(data.entries, 'stage')}, ${bytes(data.bytes)}`}</span>
          <Btn disabled={!data?.entries} onClick={() => dispatch(clear)}>
            Clear the cache…
          </Btn>
        </>
      )}
    </Field>
  )
}

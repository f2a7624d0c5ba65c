import { RotateCcw, Workflow as WorkflowIcon } from 'lucide-react'
import type { Preflight, WorkflowCalibration, WorkflowStage } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Badge } from '../../components/Badge'
import { Btn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Empty } from '../../components/Empty'
import { PathPicker } from '../../components/PathPicker'
import { Switch } from '../../components/Switch'
import { toolName } from '../settings/tools'
import { ParamField } from './ParamField'
import { selectRequest, selectWorkflow } from './request'
import { optionsChanged, stageSwitched, valueChanged, valuesReset } from './slice'

export function StageForms({ preflight }: { preflight?: Preflight }) {
  const dispatch = useAppDispatch()
  const workflow = useAppSelector(selectWorkflow)
  const { options } = useAppSelector(selectRequest)
  if (!workflow)
    return <Empty icon={WorkflowIcon} title="Choose a workflow" text="Its stages and their parameters appear here." />
  const changed = Object.keys({ ...options.values, ...options.enabled }).length > 0
  return (
    <>
      <div className="row loose workflow-heading">
        <div className="grow">
          <h2>{workflow.name}</h2>
          <p className="muted">{workflow.description}</p>
        </div>
        {changed && (
          <Btn icon={RotateCcw} onClick={() => dispatch(valuesReset())}>
            Reset all
          </Btn>
        )}
      </div>
      {workflow.inputs.calibration && <Calibration calibration={workflow.inputs.calibration} />}
      {workflow.stages?.map((stage, index) => (
        <StageForm key={`${workflow.id}/${index}`} stage={stage} index={index} preflight={preflight} />
      ))}
    </>
  )
}

function Calibration({ calibration: { required, acquisition, sources } }: { calibration: WorkflowCalibration }) {
  const dispatch = useAppDispatch()
  const path = useAppSelector((state) => state.setup.calibration)
  const wanted = [acquisition.trajectory, acquisition.fully_sampled && 'fully sampled', acquisition.contrast]
    .filter(Boolean)
    .join(', ')
  const notes = [
    acquisition.description ?? wanted,
    ...Object.values(sources ?? {}).map(({ description }) => description),
  ]
  return (
    <Card
      title="Calibration scan"
      actions={<Badge tone={required && !path ? 'warn' : 'neutral'}>{required ? 'Required' : 'Optional'}</Badge>}
    >
      <PathPicker
        name="calibration scan"
        purpose="scan"
        path={path}
        placeholder="None"
        onChange={(calibration) => dispatch(optionsChanged({ calibration }))}
      />
      {notes.some(Boolean) && <p className="muted small">{notes.filter(Boolean).join(' · ')}</p>}
    </Card>
  )
}

function StageForm({ stage, index, preflight }: { stage: WorkflowStage; index: number; preflight?: Preflight }) {
  const dispatch = useAppDispatch()
  const { options } = useAppSelector(selectRequest)
  const on = options.enabled?.[index] ?? stage.enabled
  const planned = preflight?.plan.stages?.[index]
  const forecast = on && (planned?.runs || planned?.cached) ? planned : undefined
  const steps = stage.steps?.filter(({ enabled, params }) => enabled && params?.length) ?? []
  const params = steps.flatMap((step) =>
    step.params!.map((param) => ({ param, key: `${step.id}.${param.name}`, step: steps.length > 1 ? step.name : '' })),
  )
  const fields = (group: string) =>
    params
      .filter(({ param }) => (param.group ?? '') === group)
      .map(({ param, key, step }, i, all) => (
        <div key={key} className="stack tight">
          {step !== (all[i - 1]?.step ?? '') && <h3 className="eyebrow">{step}</h3>}
          <ParamField
            param={param}
            value={options.values?.[key]}
            error={preflight?.fields?.[key]}
            onChange={(value) => dispatch(valueChanged({ key, value }))}
          />
        </div>
      ))
  const groups = [...new Set(params.map(({ param }) => param.group ?? ''))].filter(Boolean)
  const changesIn = (group: string) =>
    params.filter(({ param, key }) => param.group === group && options.values?.[key] !== undefined).length

  return (
    <Card
      title={stage.name}
      lead={
        <Switch
          aria-label={`Run ${stage.name}`}
          checked={on}
          onChange={(on) => dispatch(stageSwitched({ index, on }))}
        />
      }
      actions={
        <>
          {stage.backend && stage.backend !== 'forge' && <Badge>{toolName(stage.backend)}</Badge>}
          {stage.type === 'interactive' && <Badge tone="warn">Review</Badge>}
          {!on && <Badge>Off</Badge>}
          {forecast &&
            (forecast.cached ? <Badge tone="cached">From cache</Badge> : <Badge tone="accent">Will run</Badge>)}
        </>
      }
    >
      {on && stage.description && <p className="muted">{stage.description}</p>}
      {on && fields('')}
      {on &&
        groups.map((group) => (
          <details key={group} open={group.toLowerCase() !== 'advanced'}>
            <summary>
              {group} {changesIn(group) > 0 && <Badge tone="accent">{changesIn(group)} changed</Badge>}
            </summary>
            <div className="stack">{fields(group)}</div>
          </details>
        ))}
      {forecast && !forecast.cached && forecast.reason && (
        <p className="muted small">Not from the cache: {forecast.reason}</p>
      )}
    </Card>
  )
}

import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Card } from '../../components/Card'
import { Field } from '../../components/Field'
import { Input } from '../../components/Input'
import { PathPicker } from '../../components/PathPicker'
import { Segmented } from '../../components/Segmented'
import { Select } from '../../components/Select'
import { Switch } from '../../components/Switch'
import { selectRequest } from '../setup/request'
import { workflowChosen } from '../setup/slice'
import { batchChosen } from './slice'

export function BatchOptions() {
  const dispatch = useAppDispatch()
  const { queue, glob, watch, slurm, autoApprove } = useAppSelector((state) => state.batch)
  const entries = useAppSelector((state) => state.workflows.entries)
  const { workflow } = useAppSelector(selectRequest)
  const hasSlurm = useAppSelector((state) =>
    state.settings.hardware?.tools?.some(({ name, problem }) => name === 'slurm' && !problem),
  )
  const workflows = entries.flatMap(({ id, workflow }) => (workflow ? [[id, workflow.name] as const] : []))
  const chooseWorkflow = (id: string) => {
    if (id) dispatch(workflowChosen(id))
    dispatch(batchChosen({ ownMatch: !id }))
  }
  const places = [
    { value: 'here', label: 'This machine' },
    { value: 'slurm', label: 'Slurm', disabled: !hasSlurm },
  ]
  const slurmHint = slurm
    ? 'The scans and the output folder must be on a disk that the nodes share. Resources are in Settings.'
    : undefined
  return (
    <Card title="Options">
      <Field label="Workflow">
        {(id) => (
          <Select
            id={id}
            value={workflow}
            options={[['', "Each file's own match"], ...workflows]}
            onChange={chooseWorkflow}
          />
        )}
      </Field>
      <Field label="Files in folders">
        {(id) => (
          <Input
            id={id}
            value={glob}
            placeholder={queue?.default_glob}
            onChange={(event) => dispatch(batchChosen({ glob: event.target.value }))}
          />
        )}
      </Field>
      <Field label="Watched folder" hint="While the batch runs, each scan in it is run once it has stopped growing.">
        {() => (
          <PathPicker
            name="watched folder"
            purpose="folder"
            path={watch}
            placeholder="None"
            onChange={(watch) => dispatch(batchChosen({ watch }))}
          />
        )}
      </Field>
      <Field label="Run on" hint={hasSlurm === false ? 'Slurm was not found on this machine.' : slurmHint}>
        {() => (
          <Segmented
            label="Run on"
            value={slurm ? 'slurm' : 'here'}
            segments={places}
            onChange={(place) => dispatch(batchChosen({ slurm: place === 'slurm' }))}
          />
        )}
      </Field>
      <Field
        label="Auto-approve"
        hint={
          slurm
            ? 'Nobody can review on a node, so a workflow with a review needs this.'
            : 'Otherwise a scan waits for your review while the others go on.'
        }
      >
        {(id) => (
          <Switch id={id} checked={autoApprove} onChange={(autoApprove) => dispatch(batchChosen({ autoApprove }))} />
        )}
      </Field>
    </Card>
  )
}

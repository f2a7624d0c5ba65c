import { createSelector } from '@reduxjs/toolkit'
import type { StudioRequest, Workflow } from '../../api/generated'
import type { RootState } from '../../app/store'

export const selectWorkflow = ({ workflows, setup, batch }: RootState): Workflow | null =>
  batch.on && batch.ownMatch ? null : (workflows.entries.find(({ id }) => id === setup.workflowId)?.workflow ?? null)

/** The choices of the Setup tab, without those that the workflow, as it is now, has no place for. */
export const selectRequest = createSelector(
  [(state: RootState) => state.setup, selectWorkflow, (state: RootState) => state.batch.on],
  (setup, workflow, batch): StudioRequest => {
    const stages = workflow?.stages ?? []
    const keys = stages
      .flatMap(({ steps }) => steps ?? [])
      .flatMap(({ id, params }) => (params ?? []).map(({ name }) => `${id}.${name}`))
    return {
      input_path: batch ? '' : (setup.input?.path ?? ''),
      workflow: workflow ? setup.workflowId : '',
      output_dir: setup.outputDir,
      options: {
        values: Object.fromEntries(
          Object.entries(setup.values[setup.workflowId] ?? {}).filter(([key]) => keys.includes(key)),
        ),
        enabled: Object.fromEntries(Object.entries(setup.enabled).filter(([index]) => Number(index) < stages.length)),
        measurement: batch ? 0 : setup.measurement,
        calibration_path: workflow?.inputs.calibration ? setup.calibration : '',
        no_cache: setup.noCache,
      },
    }
  },
)

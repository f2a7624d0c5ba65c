import { api } from '../../api/bindings'
import type { Command } from '../../api/generated'
import { attempt, pick, type Thunk } from '../../app/thunk'
import { commitTyping } from '../../components/Input'
import { cancelJob } from '../job/thunks'
import { openSample, run } from '../setup/thunks'
import { checkForUpdate } from '../updater/thunks'
import { openFiles } from './openFiles'
import { isTab, tabChosen, welcomeShown, type Tab } from './slice'

export const pickAndOpen =
  (purpose: 'scan' | 'image' | 'workflow'): Thunk =>
  (dispatch) =>
    dispatch(pick(purpose, (files) => dispatch(openFiles(files))))

const commands: Record<Exclude<Command, Tab>, () => Thunk<unknown>> = {
  'open-scan': () => pickAndOpen('scan'),
  'open-image': () => pickAndOpen('image'),
  'open-sample': openSample,
  'import-workflow': () => pickAndOpen('workflow'),
  run,
  cancel: cancelJob,
  welcome: () => (dispatch) => dispatch(welcomeShown(true)),
  'check-updates': checkForUpdate,
  logs: () => attempt(() => api.Show('logs')),
}

/** Does what an item of the native menu stands for. */
export const carryOut =
  (command: Command): Thunk<void> =>
  (dispatch) => {
    commitTyping()
    if (isTab(command)) dispatch(tabChosen(command))
    else dispatch(commands[command]())
  }

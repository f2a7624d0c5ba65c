import type { Middleware } from '@reduxjs/toolkit'
import { api, on } from '../api/bindings'
import type { EventKind, FeedUpdate } from '../api/generated'
import { InOrder } from '../api/inOrder'
import { recoverBatch, refreshBatch } from '../features/batch/thunks'
import { historyChanged } from '../features/history/slice'
import { offerResume, refreshJob } from '../features/job/thunks'
import { refreshHardware, refreshSettings } from '../features/settings/thunks'
import { environmentPrinted } from '../features/setup/slice'
import { carryOut } from '../features/shell/commands'
import { openFiles } from '../features/shell/openFiles'
import { refreshUpdate } from '../features/updater/thunks'
import { followJob } from '../features/viewer/thunks'
import { refreshWorkflows } from '../features/workflows/thunks'
import { pageClosed, pageOpened, snapshotTaken, updatesArrived } from './actions'
import type { RootState } from './store'
import { attempt, type AppDispatch, type Thunk } from './thunk'

/** What to ask for again when Go says that it has changed. */
const refreshers: Partial<Record<EventKind, () => Thunk<unknown>>> = {
  state: refreshJob,
  file: followJob,
  batch: refreshBatch,
  update: refreshUpdate,
  settings: refreshSettings,
  hardware: refreshHardware,
  workflows: refreshWorkflows,
  history: () => (dispatch) => dispatch(historyChanged()),
}

/** The one place that listens to Go. */
export const eventMiddleware: Middleware<object, RootState, AppDispatch> = ({ dispatch }) => {
  let unsubscribes: (() => void)[] = []

  const deliver = (updates: FeedUpdate[]) => {
    dispatch(updatesArrived(updates))
    requestAnimationFrame(() => api.Acknowledge(updates.at(-1)!.seq))
    for (const kind of new Set(updates.flatMap((update) => update.changed ?? []))) {
      const refresh = refreshers[kind]
      if (refresh) dispatch(refresh())
    }
  }

  const restore = attempt(async () => {
    const [snapshot] = await Promise.all([api.Boot(), dispatch(refreshWorkflows())])
    dispatch(snapshotTaken(snapshot))
    feed.continueAfter(snapshot.feed.seq)
    void dispatch(refreshSettings())
    void dispatch(followJob())
    void dispatch(refreshUpdate())
    await dispatch(openFiles(snapshot.opened ?? []))
    await dispatch(recoverBatch())
    await dispatch(offerResume())
  })

  const feed = new InOrder(deliver, () => dispatch(restore))

  return (next) => (action) => {
    if (pageOpened.match(action)) {
      unsubscribes = [
        on('forge:update', (update) => feed.add(update)),
        on('forge:open', (files) => dispatch(openFiles(files ?? []))),
        on('forge:command', (command) => dispatch(carryOut(command))),
        on('forge:environment', (line) => dispatch(environmentPrinted(line))),
      ]
      void dispatch(restore)
    }
    if (pageClosed.match(action)) unsubscribes.splice(0).forEach((unsubscribe) => unsubscribe())
    return next(action)
  }
}

import { createAction } from '@reduxjs/toolkit'
import type { FeedUpdate, Snapshot } from '../api/generated'

export const pageOpened = createAction('app/pageOpened')
export const pageClosed = createAction('app/pageClosed')
export const snapshotTaken = createAction<Snapshot>('app/snapshotTaken')
export const updatesArrived = createAction<FeedUpdate[]>('app/updatesArrived')

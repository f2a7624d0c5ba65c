import type { UnknownAction } from '@reduxjs/toolkit'
import {
  MAX_LINES,
  MAX_POINTS,
  type EventUsage,
  type FeedLine,
  type FeedLive,
  type FeedPoint,
  type FeedUpdate,
} from '../../api/generated'
import { snapshotTaken, updatesArrived } from '../../app/actions'

interface Monitor {
  jobId: string
  lines: readonly FeedLine[]
  points: readonly FeedPoint[]
  live: FeedLive
  usage: EventUsage | null
}

const initialState: Monitor = {
  jobId: '',
  lines: [],
  points: [],
  live: { bars: null, preview: null, starting: '' },
  usage: null,
}

/** Keeps an unbroken run of the last items: repeats are dropped, and after a gap it starts over. */
function extend<T extends { n: number }>(kept: readonly T[], arrived: T[] | undefined, limit: number): readonly T[] {
  const last = kept.at(-1)?.n ?? 0
  const fresh = arrived?.filter(({ n }) => n > last)
  if (!fresh?.[0]) return kept
  return (fresh[0].n === last + 1 ? kept.concat(fresh) : fresh).slice(-limit)
}

function apply(state: Monitor, update: FeedUpdate): Monitor {
  const from = update.job_id === state.jobId ? state : initialState
  return {
    jobId: update.job_id,
    lines: extend(from.lines, update.lines, MAX_LINES),
    points: extend(from.points, update.points, MAX_POINTS),
    live: update.live ?? from.live,
    usage: update.usage ?? state.usage,
  }
}

/** Written without createSlice, which freezes its state: WebKit reads a long frozen list very slowly. */
export const monitorSlice = {
  reducerPath: 'monitor' as const,
  reducer(state: Monitor = initialState, action: UnknownAction): Monitor {
    if (snapshotTaken.match(action)) return apply(initialState, action.payload.feed)
    return updatesArrived.match(action) ? action.payload.reduce(apply, state) : state
  },
}

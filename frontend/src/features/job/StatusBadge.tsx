import {
  Ban,
  Check,
  Circle,
  ClockAlert,
  DatabaseZap,
  Hand,
  LoaderCircle,
  SkipForward,
  Unplug,
  X,
  type LucideIcon,
} from 'lucide-react'
import type { BatchStatus, HistoryState, HistoryStatus } from '../../api/generated'
import { Badge, type Tone } from '../../components/Badge'

export type Status = HistoryState | HistoryStatus | BatchStatus

export const looks: Record<Status, { label: string; tone: Tone; icon: LucideIcon }> = {
  pending: { label: 'Pending', tone: 'neutral', icon: Circle },
  queued: { label: 'Queued', tone: 'neutral', icon: Circle },
  submitted: { label: 'Submitted', tone: 'neutral', icon: Circle },
  done: { label: 'Done', tone: 'ok', icon: Check },
  running: { label: 'Running', tone: 'accent', icon: LoaderCircle },
  complete: { label: 'Complete', tone: 'ok', icon: Check },
  completed: { label: 'Completed', tone: 'ok', icon: Check },
  cached: { label: 'Cached', tone: 'cached', icon: DatabaseZap },
  skipped: { label: 'Skipped', tone: 'neutral', icon: SkipForward },
  gated: { label: 'Needs review', tone: 'warn', icon: Hand },
  failed: { label: 'Failed', tone: 'danger', icon: X },
  timed_out: { label: 'Timed out', tone: 'danger', icon: ClockAlert },
  cancelled: { label: 'Cancelled', tone: 'neutral', icon: Ban },
  interrupted: { label: 'Interrupted', tone: 'warn', icon: Unplug },
}

export function StatusIcon({ status }: { status: Status }) {
  const Icon = looks[status].icon
  return <Icon className={status === 'running' ? 'spin' : undefined} />
}

export function StatusBadge({ status }: { status: Status }) {
  return (
    <Badge tone={looks[status].tone}>
      <StatusIcon status={status} />
      {looks[status].label}
    </Badge>
  )
}

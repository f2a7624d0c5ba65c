import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Tone } from './Badge'

const icons = { neutral: Info, accent: Info, cached: Info, ok: CircleCheck, warn: TriangleAlert, danger: CircleAlert }

export function Banner({ tone, actions, children }: { tone: Tone; actions?: ReactNode; children: ReactNode }) {
  const Icon = icons[tone]
  return (
    <div className={`banner ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon />
      {/* An error can be long enough to scroll, and so must be reachable by keyboard. */}
      <div className="grow" tabIndex={tone === 'danger' ? 0 : undefined}>
        {children}
      </div>
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

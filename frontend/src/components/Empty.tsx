import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'

/** Says why a place is empty, and offers what to do next. */
export function Empty(props: { icon: LucideIcon; title: string; text: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <props.icon />
      <h2>{props.title}</h2>
      <p className="muted">{props.text}</p>
      {props.children && <div className="row">{props.children}</div>}
    </div>
  )
}

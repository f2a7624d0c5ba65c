import type { ReactNode } from 'react'

interface Props {
  title: string
  /** Shown before and after the title. */
  lead?: ReactNode
  actions?: ReactNode
  className?: string
  children?: ReactNode
}

export function Card({ title, lead, actions, className = '', children }: Props) {
  return (
    <section className={`card ${className}`} aria-label={title}>
      <header className="row loose">
        {lead}
        <h2 className="clip grow" title={title}>
          {title}
        </h2>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  )
}

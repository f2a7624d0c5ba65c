import { useId, type ReactNode } from 'react'

interface Props {
  label: string
  hint?: string
  error?: string
  /** Gets the id that ties the control to its label. */
  children: (id: string) => ReactNode
}

export function Field({ label, hint, error, children }: Props) {
  const id = useId()
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row controls">{children(id)}</div>
      {error && (
        <p className="toned danger" role="alert">
          {error}
        </p>
      )}
      {hint && <p className="muted">{hint}</p>}
    </div>
  )
}

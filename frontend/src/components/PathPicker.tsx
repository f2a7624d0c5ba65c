import { X } from 'lucide-react'
import type { Purpose } from '../api/generated'
import { useAppDispatch } from '../app/hooks'
import { pick } from '../app/thunk'
import { Btn, IconBtn } from './Btn'

export function Path({ path, className = '' }: { path: string; className?: string }) {
  return (
    <span className={`clip from-end ${className}`} title={path}>
      <bdi dir="ltr">{path}</bdi>
    </span>
  )
}

interface Props {
  /** What is chosen, in lower case, for the buttons' names. */
  name: string
  purpose: Purpose
  path: string
  placeholder: string
  /** Gets "" when the path is cleared. */
  onChange: (path: string) => void
}

/** Paths are picked and never typed, because Go admits only those that came from a dialog or a drop. */
export function PathPicker({ name, purpose, path, placeholder, onChange }: Props) {
  const dispatch = useAppDispatch()
  return (
    <div className="row grow">
      <Path path={path || placeholder} className={path ? 'path' : 'path muted'} />
      {path && <IconBtn icon={X} label={`Clear the ${name}`} onClick={() => onChange('')} />}
      <Btn aria-label={`Choose the ${name}`} onClick={() => dispatch(pick(purpose, ([file]) => onChange(file.path)))}>
        Choose…
      </Btn>
    </div>
  )
}

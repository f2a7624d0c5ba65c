import type { LucideIcon } from 'lucide-react'
import type { ComponentProps } from 'react'

interface Props extends ComponentProps<'button'> {
  look?: 'plain' | 'primary' | 'quiet' | 'danger'
  icon?: LucideIcon
}

export function Btn({ look = 'plain', icon: Icon, children, ...rest }: Props) {
  return (
    <button type="button" className={`btn ${look}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  )
}

/** A button that shows only an icon; its label is its name and its tooltip. */
export function IconBtn({ label, icon, ...rest }: Props & { label: string; icon: LucideIcon }) {
  return <Btn className="btn quiet icon" aria-label={label} title={label} icon={icon} {...rest} />
}

import type { ComponentProps } from 'react'

interface Props extends Omit<ComponentProps<'input'>, 'onChange'> {
  checked: boolean
  onChange: (checked: boolean) => void
}

export function Switch({ onChange, children, ...rest }: Props) {
  const input = (
    <input
      type="checkbox"
      role="switch"
      className="switch"
      onChange={(event) => onChange(event.target.checked)}
      {...rest}
    />
  )
  if (!children) return input
  return (
    <label className="row nowrap">
      {input}
      {children}
    </label>
  )
}

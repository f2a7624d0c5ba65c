import { ChevronDown } from 'lucide-react'
import type { ComponentProps } from 'react'

export type Option = string | readonly [value: string, label: string]

interface Props extends Omit<ComponentProps<'select'>, 'onChange'> {
  value: string
  options: readonly Option[]
  onChange: (value: string) => void
}

/** A value that is not among the options is shown all the same, so that nothing changes unasked. */
export function Select({ options, onChange, ...rest }: Props) {
  const pairs = options.map((option) => (typeof option === 'string' ? ([option, option] as const) : option))
  if (!pairs.some(([value]) => value === rest.value)) pairs.unshift([rest.value, rest.value])
  return (
    <span className="select">
      <select className="input" onChange={(event) => onChange(event.target.value)} {...rest}>
        {pairs.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown />
    </span>
  )
}

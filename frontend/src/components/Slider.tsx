import type { ComponentProps } from 'react'

interface Props extends Omit<ComponentProps<'input'>, 'onChange'> {
  value: number
  onChange: (value: number) => void
}

export function Slider({ onChange, ...rest }: Props) {
  return <input type="range" className="slider" onChange={(event) => onChange(event.target.valueAsNumber)} {...rest} />
}

/** Steps through slices or frames. The index counts from 0, and is shown from 1. */
export function Scrubber(props: { label: string; index: number; count: number; onChange: (index: number) => void }) {
  const { label, index, count, onChange } = props
  if (count < 2) return null
  return (
    <label className="row grow nowrap">
      <span className="muted">{label}</span>
      <Slider
        aria-label={label}
        aria-valuetext={`${index + 1} of ${count}`}
        min={0}
        max={count - 1}
        value={index}
        onChange={onChange}
      />
      <span style={{ minWidth: `${2 * String(count).length + 3}ch` }}>
        {index + 1} / {count}
      </span>
    </label>
  )
}

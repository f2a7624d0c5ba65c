import type { LucideIcon } from 'lucide-react'

export interface Segment<T> {
  value: T
  label: string
  icon?: LucideIcon
  hint?: string
  disabled?: boolean
}

interface Props<T> {
  label: string
  value: T
  segments: readonly Segment<T>[]
  onChange: (value: T) => void
}

export function Segmented<T extends string>({ label, value, segments, onChange }: Props<T>) {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {segments.map(({ icon: Icon, ...segment }) => (
        <button
          key={segment.value}
          type="button"
          title={segment.hint}
          disabled={segment.disabled}
          aria-pressed={segment.value === value}
          onClick={() => onChange(segment.value)}
        >
          {Icon && <Icon />}
          {segment.label}
        </button>
      ))}
    </div>
  )
}

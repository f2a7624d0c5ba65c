import { useState, type ChangeEvent, type ComponentProps } from 'react'

type Props = ComponentProps<'input'> & { short?: boolean }

export function Input({ short, ...rest }: Props) {
  return <input className={short ? 'input short' : 'input'} spellCheck={false} autoComplete="off" {...rest} />
}

interface CommitProps extends Pick<Props, 'id' | 'short' | 'placeholder' | 'disabled' | 'aria-label' | 'aria-invalid'> {
  value: string
  /** More than one row makes a text area. */
  rows?: number
  onCommit: (text: string) => void
}

/** A field that reports its text on Enter or when it is left. Escape takes the typing back. */
export function CommitInput({ value, rows, short, onCommit, ...rest }: CommitProps) {
  const [draft, setDraft] = useState<string | null>(null)
  const commit = () => {
    if (draft !== null && draft !== value) onCommit(draft)
    setDraft(null)
  }
  const shared = {
    ...rest,
    value: draft ?? value,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => setDraft(event.target.value),
    onBlur: commit,
  }
  if (rows) return <textarea className="input" rows={rows} spellCheck={false} {...shared} />
  return (
    <Input
      {...shared}
      short={short}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit()
        if (key === 'Escape') setDraft(null)
      }}
    />
  )
}

/** Makes a field that is being typed in report its text now. */
export function commitTyping(): void {
  const field = document.activeElement
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) field.blur()
}

export function isTyping(target: EventTarget | null = document.activeElement): boolean {
  return target instanceof Element && target.matches('input.input, textarea, [contenteditable="true"]')
}

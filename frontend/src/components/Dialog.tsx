import * as Radix from '@radix-ui/react-dialog'
import { useState, type ReactNode } from 'react'

interface Props {
  title: string
  onClose: () => void
  actions: ReactNode
  children: ReactNode
}

export function Dialog({ title, onClose, actions, children }: Props) {
  const [opener] = useState(document.activeElement)
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="scrim">
          <Radix.Content
            className="dialog stack scroll"
            aria-describedby={undefined}
            onInteractOutside={(event) => event.preventDefault()}
            onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          >
            <Radix.Title>{title}</Radix.Title>
            {children}
            <footer className="row">{actions}</footer>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  )
}

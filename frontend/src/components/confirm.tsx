import { useEffect, useState, type ReactNode } from 'react'
import { Btn } from './Btn'
import { Dialog } from './Dialog'

interface Question {
  title: string
  text: ReactNode
  /** The labels of the buttons. */
  yes: string
  no?: string
  danger?: boolean
}

type Asked = Question & { answer: (yes: boolean) => void }

let show: (asked: Asked) => void = (asked) => asked.answer(false)

/** Asks in a dialog. Questions wait their turn. */
export const confirm = (question: Question) => new Promise<boolean>((answer) => show({ ...question, answer }))

export function Confirmations() {
  const [queue, setQueue] = useState<Asked[]>([])
  useEffect(() => {
    show = (asked) => setQueue((queue) => [...queue, asked])
  }, [])
  const [asked] = queue
  if (!asked) return null
  const reply = (yes: boolean) => () => {
    setQueue((queue) => queue.filter((other) => other !== asked))
    asked.answer(yes)
  }
  return (
    <Dialog
      title={asked.title}
      onClose={reply(false)}
      actions={
        <>
          <Btn onClick={reply(false)}>{asked.no ?? 'Cancel'}</Btn>
          <Btn look={asked.danger ? 'danger' : 'primary'} onClick={reply(true)}>
            {asked.yes}
          </Btn>
        </>
      }
    >
      {typeof asked.text === 'string' ? <p>{asked.text}</p> : asked.text}
    </Dialog>
  )
}

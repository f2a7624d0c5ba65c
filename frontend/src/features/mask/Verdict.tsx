import { Check } from 'lucide-react'
import { useState } from 'react'
import { useAppDispatch } from '../../app/hooks'
import type { Thunk } from '../../app/thunk'
import { Btn } from '../../components/Btn'
import type { Draft } from './draft'
import { approve, reject } from './session'

export function Verdict({ jobId, draft }: { jobId: string; draft?: Draft }) {
  const dispatch = useAppDispatch()
  const [busy, setBusy] = useState(false)
  const send = (answer: Thunk) => {
    setBusy(true)
    void dispatch(answer).finally(() => setBusy(false))
  }
  return (
    <>
      <Btn look="danger" disabled={busy} onClick={() => send(reject(jobId))}>
        Reject
      </Btn>
      <Btn look="primary" icon={Check} disabled={busy} onClick={() => send(approve(jobId, draft))}>
        Approve
      </Btn>
    </>
  )
}

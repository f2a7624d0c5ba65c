import { X } from 'lucide-react'
import { useEffect } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { IconBtn } from '../../components/Btn'
import { toastDismissed, type Toast } from './slice'

const GOOD_NEWS_MS = 5000

export function Toasts() {
  const toasts = useAppSelector((state) => state.ui.toasts)
  return (
    <section className="toasts stack tight" aria-label="Notifications" aria-live="polite">
      {toasts.map((toast) => (
        <ToastView key={toast.id} {...toast} />
      ))}
    </section>
  )
}

/** Warnings and errors stay until they are dismissed. */
function ToastView({ id, tone, text }: Toast) {
  const dispatch = useAppDispatch()
  useEffect(() => {
    if (tone === 'danger' || tone === 'warn') return
    const timer = setTimeout(() => dispatch(toastDismissed(id)), GOOD_NEWS_MS)
    return () => clearTimeout(timer)
  }, [dispatch, id, tone])
  return (
    <Banner tone={tone} actions={<IconBtn icon={X} label="Dismiss" onClick={() => dispatch(toastDismissed(id))} />}>
      {text}
    </Banner>
  )
}

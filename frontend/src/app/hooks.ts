import { useEffect, useState } from 'react'
import { useDispatch, useSelector } from 'react-redux'
import { messageOf } from '../api/bindings'
import type { RootState } from './store'
import type { AppDispatch } from './thunk'

export const useAppDispatch = useDispatch.withTypes<AppDispatch>()
export const useAppSelector = useSelector.withTypes<RootState>()

export interface Loaded<T> {
  data?: T
  error?: string
  /** Set while data or error still belong to an earlier load. */
  stale: boolean
}

/**
 * Calls load, which must be memoised, after delayMs, and again whenever it or revision changes.
 * An answer that a later call has overtaken is dropped.
 */
export function useLoad<T>(load: () => Promise<T>, revision?: unknown, delayMs = 0): Loaded<T> {
  const [result, setResult] = useState<{ load?: unknown; data?: T; error?: string }>({})
  useEffect(() => {
    let wanted = true
    const timer = setTimeout(() => {
      load().then(
        (data) => wanted && setResult({ load, data }),
        (error) => wanted && setResult({ load, error: messageOf(error) }),
      )
    }, delayMs)
    return () => {
      wanted = false
      clearTimeout(timer)
    }
  }, [load, revision, delayMs])
  return { data: result.data, error: result.error, stale: result.load !== load }
}

/** The time in milliseconds, which moves on only while ticking is set. */
export function useNow(ticking: boolean): number {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    if (!ticking) return
    const timer = setInterval(() => setNow(Date.now()), 500)
    return () => clearInterval(timer)
  }, [ticking])
  return now
}

/** Hears keys anywhere in the tab, except while a dialog is open. */
export function useKeys(listener: (event: KeyboardEvent) => void): void {
  useEffect(() => {
    const hear = (event: KeyboardEvent) => {
      if (!event.defaultPrevented && !document.querySelector('[role=dialog]')) listener(event)
    }
    addEventListener('keydown', hear)
    return () => removeEventListener('keydown', hear)
  })
}

/** Undo for Ctrl+Z, and redo for Ctrl+Shift+Z or Ctrl+Y; Cmd stands in for Ctrl. */
export function undoKey(event: KeyboardEvent): 'undo' | 'redo' | undefined {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : ''
  if (key === 'z') return event.shiftKey ? 'redo' : 'undo'
  return key === 'y' ? 'redo' : undefined
}

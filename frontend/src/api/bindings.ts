import type { Bindings, Events } from './generated'

declare global {
  interface Window {
    go: { bridge: { API: Bindings } }
    runtime: {
      EventsOn<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): () => void
      OnFileDrop(listener: () => void, onlyOnTargets: boolean): void
    }
  }
}

/** The methods of internal/bridge. A refusal rejects with Go's message. */
export const api = new Proxy({} as Bindings, { get: (_, name: keyof Bindings) => window.go.bridge.API[name] })

/** Listens to Go, and returns the function that stops this listener alone. */
export const on: Window['runtime']['EventsOn'] = (name, listener) => window.runtime.EventsOn(name, listener)

export function messageOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error)
  return text
    .replace(/^JOB_ALREADY_RUNNING:? */, '')
    .replace(/^[a-z]+ /, (word) => word.charAt(0).toUpperCase() + word.slice(1))
}

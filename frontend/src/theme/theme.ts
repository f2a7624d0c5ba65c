import { useSyncExternalStore } from 'react'

const listeners = new Set<() => void>()

/** Applies system, dark or light, and follows the system until the returned function is called. */
export function applyTheme(setting: string): () => void {
  const system = matchMedia('(prefers-color-scheme: dark)')
  const apply = () => {
    document.documentElement.dataset.theme = setting === 'system' ? (system.matches ? 'dark' : 'light') : setting
    listeners.forEach((listener) => listener())
  }
  apply()
  system.addEventListener('change', apply)
  return () => system.removeEventListener('change', apply)
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

/** The theme in force, for what is drawn on a canvas and must be drawn again when it changes. */
export const useTheme = () => useSyncExternalStore(subscribe, () => document.documentElement.dataset.theme)

export const token = (name: string) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()

/** A colour token as red, green and blue from 0 to 255. */
export function tokenRGB(name: string): [number, number, number] {
  const digits = token(name).slice(1)
  const value = parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16)
  return [value >> 16, (value >> 8) & 255, value & 255]
}

export const baseName = (path: string) => path.split(/[\\/]/).pop() ?? path

export const folderOf = (path: string) => path.slice(0, -baseName(path).length - 1)

export const count = (n: number, noun: string) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1)

export function bytes(n: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(n, 1)) / 3))
  const value = n / 1000 ** power
  return `${value.toFixed(power > 0 && value < 100 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`
}

export function duration(seconds: number): string {
  if (seconds < 9.95) return `${Math.max(0, seconds).toFixed(seconds > 0 && seconds < 0.095 ? 2 : 1)} s`
  const whole = Math.round(seconds)
  if (whole < 60) return `${whole} s`
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`
}

/** A number with a few significant digits, whatever its size. */
export function figure(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded)
}

export const dateTime = (iso: string) =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })

/** A parameter's value as text that Go reads back as the same value. */
export const valueText = (value: unknown): string =>
  Array.isArray(value) ? value.map(valueText).join(', ') : String(value ?? '')

/** A typed number for display purposes, or NaN. Values that reach a job are read in Go. */
export const looseNumber = (text: string) => (text.trim() ? Number(text.replace(/\s/g, '').replace(',', '.')) : NaN)

export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value))

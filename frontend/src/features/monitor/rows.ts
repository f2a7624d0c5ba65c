import type { EventLevel, FeedLine } from '../../api/generated'

const weights: Record<EventLevel, number> = { debug: 0, info: 1, warn: 2, error: 3 }

export function filterLines(lines: readonly FeedLine[], level: EventLevel, search: string): FeedLine[] {
  const wanted = search.toLowerCase()
  return lines.filter(
    (line) => weights[line.level] >= weights[level] && (!wanted || line.message.toLowerCase().includes(wanted)),
  )
}

export type LogRow = FeedLine & { continues?: boolean }

// A line is wrapped once, and not again for each update of a flood.
const wrapped = new WeakMap<FeedLine, { columns: number; rows: LogRow[] }>()

function wrap(line: FeedLine, columns: number): LogRow[] {
  const known = wrapped.get(line)
  if (known?.columns === columns) return known.rows
  const pieces = line.message.trimEnd().match(new RegExp(`.{1,${columns}}(?: |$)|.{${columns}}`, 'gmu')) ?? ['']
  const rows = pieces.map((message, index) => ({ ...line, message, continues: index > 0 }))
  wrapped.set(line, { columns, rows })
  return rows
}

/** Wraps the lines here, so that all rows have one height and none needs measuring. */
export function rowsOf(lines: FeedLine[], columns: number): LogRow[] {
  const rows: LogRow[] = []
  for (const line of lines) {
    if (line.message.length <= columns && !line.message.includes('\n')) rows.push(line)
    else rows.push(...wrap(line, columns))
  }
  return rows
}

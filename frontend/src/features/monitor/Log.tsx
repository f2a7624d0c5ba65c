import './log.css'
import { ArrowDownToLine, Copy } from 'lucide-react'
import { useLayoutEffect, useMemo, useRef, useState } from 'react'
import { api } from '../../api/bindings'
import type { EventLevel, FeedLine } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { clamp, count } from '../../components/format'
import { Input } from '../../components/Input'
import { Select } from '../../components/Select'
import { toasted } from '../shell/slice'
import { filterLines, rowsOf } from './rows'

const ROW_PIXELS = 18
const SPARE_ROWS = 6
/** The width of a character, with some to spare, and of the time and the margins. */
const [COLUMN_PIXELS, MARGIN_PIXELS] = [7.3, 110]
const levels = [
  ['debug', 'Everything'],
  ['info', 'Info and up'],
  ['warn', 'Warnings'],
  ['error', 'Errors'],
] as const

const clock = (ms: number) => new Date(ms).toTimeString().slice(0, 8)

export function Log({ lines }: { lines: readonly FeedLine[] }) {
  const dispatch = useAppDispatch()
  const [level, setLevel] = useState<EventLevel>('info')
  const [search, setSearch] = useState('')
  // While the user reads further up, the log holds still.
  const [held, setHeld] = useState<readonly FeedLine[] | null>(null)
  const shown = held ?? lines
  const [size, setSize] = useState({ width: 700, height: 0 })
  const [top, setTop] = useState(0)
  const columns = Math.max(20, Math.floor((size.width - MARGIN_PIXELS) / COLUMN_PIXELS))
  const matching = useMemo(() => filterLines(shown, level, search), [shown, level, search])
  const rows = useMemo(() => rowsOf(matching, columns), [matching, columns])
  const scroller = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => {
    const element = scroller.current!
    const observer = new ResizeObserver(() => setSize({ width: element.offsetWidth, height: element.offsetHeight }))
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  // While following, the rows are counted from the end: the scroll is heard of a frame late, and would leave a blank.
  const drawn = Math.ceil(size.height / ROW_PIXELS) + 2 * SPARE_ROWS
  const first = clamp(held ? Math.floor(top / ROW_PIXELS) - SPARE_ROWS : Infinity, 0, Math.max(0, rows.length - drawn))

  const lastTop = useRef(0)
  useLayoutEffect(() => {
    const element = scroller.current!
    if (!held) element.scrollTop = element.scrollHeight
    lastTop.current = element.scrollTop
  }, [rows, held])
  const scrolled = () => {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current!
    if (scrollHeight - scrollTop - clientHeight < ROW_PIXELS) setHeld(null)
    else if (held || scrollTop < lastTop.current) {
      setHeld(shown)
      setTop(scrollTop)
    }
  }

  const copy = attempt(async () => {
    await api.CopyText(matching.map((row) => `${clock(row.time)} ${row.level} ${row.message}\n`).join(''))
    dispatch(toasted({ tone: 'ok', text: `Copied ${count(matching.length, 'line')}` }))
  })
  const dropped = (shown[0]?.n ?? 1) - 1

  return (
    <Card
      title="Log"
      className="log"
      actions={
        <>
          {held && <IconBtn icon={ArrowDownToLine} label="Follow the end" onClick={() => setHeld(null)} />}
          <Input
            aria-label="Search the log"
            placeholder="Search"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
          <Select
            aria-label="Level"
            value={level}
            options={levels}
            onChange={(value) => setLevel(value as EventLevel)}
          />
          <IconBtn icon={Copy} label="Copy the log" disabled={rows.length === 0} onClick={() => dispatch(copy)} />
        </>
      }
    >
      <div
        ref={scroller}
        className="lines mono"
        role="log"
        aria-label="Log lines"
        aria-live="off"
        tabIndex={0}
        onScroll={scrolled}
      >
        {rows.length === 0 && (
          <p className="muted">{lines.length === 0 ? 'Nothing has been logged.' : 'No line matches.'}</p>
        )}
        <div style={{ height: rows.length * ROW_PIXELS, paddingTop: first * ROW_PIXELS }}>
          {rows.slice(first, first + drawn).map(({ time, level, message, continues }, index) => (
            <div key={first + index} data-level={level}>
              <time className="muted" style={{ visibility: continues ? 'hidden' : undefined }}>
                {clock(time)}
              </time>{' '}
              {message}
            </div>
          ))}
        </div>
      </div>
      {dropped > 0 && (
        <p className="muted small">
          The first {count(dropped, 'line')} can be found in the job's folder, in events.jsonl.
        </p>
      )}
    </Card>
  )
}

import './log.css'
import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/react-virtual'
import { ArrowDownToLine, Copy } from 'lucide-react'
import { useLayoutEffect, useMemo, useRef, useState } from 'react'
import { api } from '../../api/bindings'
import type { EventLevel, FeedLine } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { count } from '../../components/format'
import { Input } from '../../components/Input'
import { Select } from '../../components/Select'
import { toasted } from '../shell/slice'
import { filterLines, rowsOf } from './rows'

const ROW_PIXELS = 18
/** The width of a character, with some to spare, and of the time and the margins. */
const [COLUMN_PIXELS, MARGIN_PIXELS] = [7.3, 110]
const levels = [
  ['debug', 'Everything'],
  ['info', 'Info and up'],
  ['warn', 'Warnings'],
  ['error', 'Errors'],
] as const

const clock = (ms: number) => new Date(ms).toTimeString().slice(0, 8)

/** The list hears of a scroll one frame late, which would leave a log that follows a flood blank. */
const lastRows = (range: Range) =>
  defaultRangeExtractor({
    ...range,
    startIndex: range.count - 1 - (range.endIndex - range.startIndex),
    endIndex: range.count - 1,
  })

export function Log({ lines }: { lines: readonly FeedLine[] }) {
  const dispatch = useAppDispatch()
  const [level, setLevel] = useState<EventLevel>('info')
  const [search, setSearch] = useState('')
  // While the user reads further up, the log holds still.
  const [held, setHeld] = useState<readonly FeedLine[] | null>(null)
  const shown = held ?? lines
  const [columns, setColumns] = useState(80)
  const matching = useMemo(() => filterLines(shown, level, search), [shown, level, search])
  const rows = useMemo(() => rowsOf(matching, columns), [matching, columns])
  const scroller = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => {
    const element = scroller.current!
    const observer = new ResizeObserver(() =>
      setColumns(Math.max(20, Math.floor((element.offsetWidth - MARGIN_PIXELS) / COLUMN_PIXELS))),
    )
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    overscan: 6,
    rangeExtractor: held ? defaultRangeExtractor : lastRows,
    useFlushSync: false,
  })

  const lastTop = useRef(0)
  useLayoutEffect(() => {
    const element = scroller.current!
    if (!held) element.scrollTop = element.scrollHeight
    lastTop.current = element.scrollTop
  }, [rows, held])
  const scrolled = () => {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current!
    if (scrollHeight - scrollTop - clientHeight < ROW_PIXELS) setHeld(null)
    else if (scrollTop < lastTop.current) setHeld(shown)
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
        <div style={{ height: list.getTotalSize(), paddingTop: list.getVirtualItems()[0]?.start }}>
          {list.getVirtualItems().map(({ index }) => {
            const { time, level, message, continues } = rows[index]!
            return (
              <div key={index} data-level={level}>
                <time className="muted" style={{ visibility: continues ? 'hidden' : undefined }}>
                  {clock(time)}
                </time>{' '}
                {message}
              </div>
            )
          })}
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

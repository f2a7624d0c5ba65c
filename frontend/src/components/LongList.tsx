import { useVirtualizer } from '@tanstack/react-virtual'
import { useRef, type ReactNode } from 'react'

interface Props {
  label: string
  count: number
  rowPixels: number
  row: (index: number) => ReactNode
  /** Told the index of the first visible row. */
  onScroll: (first: number) => void
}

/** A list that draws only its visible rows. */
export function LongList({ label, count, rowPixels, row, onScroll }: Props) {
  const scroller = useRef<HTMLDivElement>(null)
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowPixels,
    overscan: 3,
    useFlushSync: false,
    onChange: ({ range }) => onScroll(range?.startIndex ?? 0),
  })
  const items = list.getVirtualItems()
  return (
    <div ref={scroller} className="scroll grow" style={{ overflowAnchor: 'none' }}>
      <ul aria-label={label} style={{ height: list.getTotalSize(), paddingTop: items[0]?.start }}>
        {items.map(({ index }) => (
          <li
            key={index}
            className="row list-row"
            style={{ height: rowPixels }}
            aria-setsize={count}
            aria-posinset={index + 1}
          >
            {row(index)}
          </li>
        ))}
      </ul>
    </div>
  )
}

/**
 * Hands on numbered updates in order, a frame's worth at a time. Wails may deliver them out of order,
 * and they can come before the snapshot that they continue.
 */
export class InOrder<T extends { seq: number }> {
  private readonly waiting = new Map<number, T>()
  private last: number | null = null
  private flushTimer?: ReturnType<typeof setTimeout>
  private gapTimer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly deliver: (updates: T[]) => void,
    /** Called when an update stays missing, so that a new snapshot is needed. */
    private readonly lost: () => void,
  ) {}

  add(update: T): void {
    if (update.seq > (this.last ?? 0)) this.waiting.set(update.seq, update)
    this.flushTimer ??= setTimeout(() => this.flush(), FLUSH_MS)
  }

  /** Says that a snapshot holds everything up to seq. */
  continueAfter(seq: number): void {
    this.last = seq
    for (const waiting of this.waiting.keys()) if (waiting <= seq) this.waiting.delete(waiting)
    this.flush()
  }

  private flush(): void {
    clearTimeout(this.flushTimer)
    this.flushTimer = undefined
    if (this.last === null) return
    const ready: T[] = []
    for (let next; (next = this.waiting.get(this.last + 1)); this.last++) {
      this.waiting.delete(next.seq)
      ready.push(next)
    }
    if (ready.length > 0 || this.waiting.size === 0) {
      clearTimeout(this.gapTimer)
      this.gapTimer = undefined
    }
    if (this.waiting.size > 0) this.gapTimer ??= setTimeout(this.lost, GAP_MS)
    if (ready.length > 0) this.deliver(ready)
  }
}

const FLUSH_MS = 16
const GAP_MS = 2000

// Prints the window's three figures, measured on the shipped binary. It judges none of them.
import { randomUUID } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Display } from './support/display'
import { SCANS } from './support/files'
import { Home } from './support/home'
import { ShippedApp } from './support/shipped'

const JOBS = 10_000
const STARTS = 5
const home = new Home()
let display: Display

const report = (name: string, ms: number[]) =>
  process.stdout.write(
    `${name}: ${ms
      .map(Math.round)
      .sort((a, b) => a - b)
      .join(', ')} ms\n`,
  )

beforeAll(async () => {
  display = await Display.start()
  home.cli('run', SCANS.twix)
  const { job_dir, output_paths } = home.lastJob()
  const line = (n: number) => ({
    format_version: 1,
    job_id: randomUUID(),
    state: 'completed',
    job_dir,
    created_at: new Date(1.7e12 + n * 6e4),
    seconds: 1,
    workflow_id: 'cartesian-fft',
    workflow_name: 'Cartesian FFT',
    input_path: `/study/subject-${n}.dat`,
    image: output_paths![0],
  })
  writeFileSync(
    home.path('history.jsonl'),
    Array.from({ length: JOBS - 1 }, (_, n) => `${JSON.stringify(line(n))}\n`).join(''),
    { flag: 'a' },
  )
})

afterAll(async () => {
  await display.stop()
  home.remove()
})

function start(...args: string[]): Promise<ShippedApp> {
  writeFileSync(home.path('window.json'), JSON.stringify({ version: 1, choices: { welcomed: true } }))
  return ShippedApp.start(home, display, args, 3000)
}

test('start-up, and History with 10,000 jobs', async () => {
  const [usable, history] = [[], []] as [number[], number[]]
  for (let i = 0; i < STARTS; i++) {
    const began = Date.now()
    const app = await start()
    await app.see('Drop a scan')
    await sleep(500)
    usable.push(
      (await app.evaluate(() => performance.timeOrigin + performance.getEntriesByName('tab drawn')[0]!.startTime)) -
        began,
    )
    history.push(
      await app.evaluate(async () => {
        const frame = () => new Promise(requestAnimationFrame)
        const began = performance.now()
        document
          .querySelector<HTMLElement>('[role=tab][id$=history]')!
          .dispatchEvent(new MouseEvent('mousedown', { bubbles: true }))
        while (!document.querySelector('.jobs .choice')) await frame()
        await frame()
        return performance.now() - began
      }),
    )
    expect(await app.see('10,000 jobs').finally(() => app.stop())).toBe(true)
  }
  report('From the start of the process to a usable window', usable)
  report('From a click to the list of 10,000 jobs', history)
})

test('frames during a flood of 100,000 log lines', async () => {
  const app = await start(SCANS.plain)
  try {
    await app.click('Flood')
    await app.see('Chatter')
    const { opening, frames } = await app.evaluate(async () => {
      document.querySelector<HTMLElement>('.run-bar .primary')!.click()
      const frame = () => new Promise<number>((resolve) => requestAnimationFrame(() => resolve(performance.now())))
      const log = () => document.querySelector('[role=log]')?.textContent ?? ''
      while (!document.querySelector('[role=log]')) await frame()
      const times = [await frame()]
      while (!log().includes('line ')) times.push(await frame())
      const before = Math.max(times.length - 2, 0) // the frame that shows the first line belongs to the flood
      while (!log().endsWith('line 100000')) times.push(await frame())
      const lengths = times.slice(1).map((time, i) => time - times[i]!)
      return { opening: lengths.slice(0, before), frames: lengths.slice(before) }
    })
    expect(frames.length).toBeGreaterThan(10)
    report('The longest frame while the Monitor opens, before the flood', [Math.max(0, ...opening)])
    report(
      `The longest of ${frames.length} frames in ${Math.round(frames.reduce((a, b) => a + b))} ms`,
      frames.sort((a, b) => b - a).slice(0, 5),
    )
  } finally {
    await app.stop()
  }
})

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
const STARTS = 9
const home = new Home()
let display: Display

const sum = (values: number[]) => values.reduce((a, b) => a + b)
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

function start(user: Home, args: string[] = [], choices = {}): Promise<ShippedApp> {
  writeFileSync(user.path('window.json'), JSON.stringify({ version: 1, choices: { welcomed: true, ...choices } }))
  return ShippedApp.start(user, display, args, 3000)
}

test('start-up, and History with 10,000 jobs', async () => {
  const [usable, history] = [[], []] as [number[], number[]]
  for (let i = 0; i < STARTS; i++) {
    const began = Date.now()
    const app = await start(home)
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

/** Runs in the page. Gives the lengths of the frames before the first line, and from there to the last. */
async function runFlood() {
  document.querySelector<HTMLElement>('.run-bar .primary')!.click()
  const frame = () => new Promise<number>((resolve) => requestAnimationFrame(() => resolve(performance.now())))
  const log = () => document.querySelector('[role=log]')?.textContent ?? ''
  const times = [await frame()]
  while (!log().includes('line ')) times.push(await frame())
  const before = Math.max(times.length - 2, 0) // the frame that shows the first line belongs to the flood
  while (!log().endsWith('line 100000')) times.push(await frame())
  times.push(await frame())
  const lengths = times.slice(1).map((time, i) => time - times[i]!)
  return { opening: lengths.slice(0, before), flood: lengths.slice(before) }
}

test.each([
  { pace: 'with pauses', pause: 0.01 },
  { pace: 'as fast as Python prints', pause: 0 },
])('frames during a flood of 100,000 log lines, $pace', { timeout: 600_000 }, async ({ pace, pause }) => {
  const runs = []
  for (let i = 0; i < STARTS; i++) {
    const newUser = new Home() // who has no compiled shaders yet
    const app = await start(newUser, [SCANS.plain], { values: { flood: { 'flood.pause': pause } } })
    try {
      await app.click('Flood')
      await app.see('Chatter')
      runs.push(await app.evaluate(runFlood))
      expect(runs.at(-1)!.flood.length).toBeGreaterThan(10)
    } finally {
      await app.stop()
      newUser.remove()
    }
  }
  const figures = {
    'the longest frame while the Monitor opens': runs.map(({ opening }) => Math.max(...opening)),
    'the longest frame of the flood': runs.map(({ flood }) => Math.max(...flood)),
    'its mean frame': runs.map(({ flood }) => sum(flood) / flood.length),
    'its length': runs.map(({ flood }) => sum(flood)),
  }
  for (const [name, ms] of Object.entries(figures)) report(`Flood ${pace}, ${name}`, ms)
})

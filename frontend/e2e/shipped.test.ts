import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Display } from './support/display'
import { SCANS, TRUTH } from './support/files'
import { Home, SHIPPED } from './support/home'
import { hasEnded, until } from './support/process'
import { ShippedApp } from './support/shipped'

const home = new Home()
let display: Display
let app: ShippedApp

beforeAll(async () => {
  display = await Display.start()
  app = await ShippedApp.start(home, display)
})

afterAll(async () => {
  await app?.stop()
  await display?.stop()
  home.remove()
})

test('in its own window, the shipped binary goes from picking a file to pixels in the viewer', async () => {
  await app.click('Skip')
  await app.click('Choose a scan')
  await display.answerDialog(SCANS.plain)
  await app.see('Best match')
  await app.click('Run')
  await app.see('Colormap')
  await until('the phantom', async () => (await app.brightness(0.35, 0.35, 0.3, 0.3)) > 0.15)
  expect(await app.brightness(0, 0, 0.05, 0.05)).toBeLessThan(0.05)
})

test('every tab opens from its shortcut', async () => {
  for (const [index, text] of [
    'Best match',
    'Show folder',
    'Colormap',
    'No mask is waiting',
    'Run again',
    'New workflow',
    'Interpreters',
  ].entries()) {
    await app.keys(`ctrl+${index + 1}`)
    expect(await app.see(text)).toBe(true)
  }
})

test('the log is copied to the clipboard', async () => {
  await app.keys('ctrl+2')
  await app.click('Copy the log')
  await app.see('Copied')
  const copied = await app.evaluate(() =>
    (window.runtime as unknown as { ClipboardGetText(): Promise<string> }).ClipboardGetText(),
  )
  expect(copied).toMatch(/^\d\d:\d\d:\d\d info Matrix 32 x 32/)
})

test('its policy stops inline scripts', async () => {
  const ran = await app.evaluate(() => {
    document.head.append(
      Object.assign(document.createElement('script'), { textContent: 'document.body.dataset.ran = "yes"' }),
    )
    return document.body.dataset.ran ?? 'no'
  })
  expect(ran).toBe('no')
})

test('a second start hands its file to the first window', async () => {
  const [status] = await once(home.start(SHIPPED, [TRUTH], { DISPLAY: display.name }), 'exit')
  expect(status).toBe(0)
  await app.see('truth.nii.gz')
})

test('quitting asks about a running job', async () => {
  await app.keys('ctrl+1')
  await app.click('Flood')
  await app.see('Chatter')
  await app.keys('ctrl+r')
  await app.see('Flooding')
  await app.keys('ctrl+q')
  const question = await until('the question', () => display.find('^Quit FORGE Studio'))
  expect(hasEnded(app.process)).toBe(false)
  await until(
    'the app to end',
    async () => hasEnded(app.process) || !(await display.keys(question, 'alt+y').then(() => true)),
    1000,
  )
  expect([app.process.exitCode, home.lastJob().state]).toEqual([0, 'cancelled'])
  expect(JSON.parse(readFileSync(home.path('window.json'), 'utf8'))).toMatchObject({
    size: { width: 1280 },
    choices: { welcomed: true, tab: 'monitor' },
  })
})

test('without a display it says what to do instead', () => {
  expect(() => home.cli()).toThrow(/no display/)
})

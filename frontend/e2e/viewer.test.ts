import { execFileSync } from 'node:child_process'
import { copyFileSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { TRUTH, writeBytes } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

test('every empty tab says what to do', async () => {
  await app.click('Skip', app.dialog)
  for (const tab of ['Monitor', 'Viewer', 'Mask Editor', 'History']) {
    await app.tab(tab)
    await app.button('Go to Setup').waitFor()
    await app.audit()
  }
})

test('a picture dropped anywhere leaves the page where it is', async () => {
  const prevented = await app.page.evaluate(() => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([], 'photo.png', { type: 'image/png' }))
    return ['dragover', 'drop'].map(
      (type) =>
        !document
          .querySelector('header')!
          .dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true })),
    )
  })
  expect(prevented).toEqual([true, true])
})

test('the page is refused a file that nobody picked', async () => {
  const refusal = await app.page.evaluate((path) => window.go.bridge.API.OpenImage(path).catch(String), TRUTH)
  expect(refusal).toContain('neither picked by you nor made by a job')
})

test('50 images in a row share one viewer, which keeps only the last', async () => {
  const session = await app.page.context().newCDPSession(app.page)
  const heldVolumes = async () => {
    await session.send('HeapProfiler.collectGarbage')
    const { result } = await session.send('Runtime.evaluate', { expression: 'Object.prototype' })
    const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: result.objectId! })
    const functionDeclaration =
      'function () { return this.filter((it) => Object.hasOwn(it, "dimsRAS") && Object.hasOwn(it, "img")).length }'
    const count = await session.send('Runtime.callFunctionOn', {
      objectId: objects.objectId,
      functionDeclaration,
      returnByValue: true,
    })
    await session.send('Runtime.releaseObject', { objectId: objects.objectId! })
    return count.result.value as number
  }
  let canvas
  for (let n = 1; n <= 50; n++) {
    copyFileSync(TRUTH, app.home.path(`image-${n}.nii.gz`))
    await app.drop(app.home.path(`image-${n}.nii.gz`))
    await app.see(`image-${n}.nii.gz`, app.region('Base image'))
    canvas ??= await app.page.locator('.screen canvas').elementHandle()
    if (n === 25) await app.tab('Setup')
  }
  await app.seeImage('image-50')
  expect(await canvas!.evaluate((canvas) => canvas.isConnected)).toBe(true)
  expect(await heldVolumes()).toBeOneOf([1, 2])
})

test('the keyboard moves the crosshair, and the view is saved as a PNG', async () => {
  const readout = app.page.getByLabel('Under the crosshair')
  const before = await readout.innerText()
  await app.page.locator('.screen').press('PageUp')
  await app.see('3 / 3')
  expect(await readout.innerText()).not.toBe(before)
  await app.choose('Save PNG…', app.home.path('view.png'))
  await app.see('Saved')
  expect(readFileSync(app.home.path('view.png')).length).toBeGreaterThan(10_000)
  await app.click('Dismiss')
})

test('the frames of a series are stepped through, and the letters stay legible on a white image', async () => {
  const series = new Uint8Array(40 * 8 * 2).fill(200).fill(100, 40 * 8)
  writeBytes(app.home.path('white.nii'), [40, 8, 1, 2], series)
  await app.drop(app.home.path('white.nii'))
  await app.seeImage('white.nii')
  await app.page.getByLabel('Lowest value shown').fill('0')
  await app.page.getByLabel('Lowest value shown').press('Enter')
  await app.page.getByRole('switch', { name: 'Crosshair' }).uncheck()
  await app.click('Zoom in (+)')
  const box = (await app.page.locator('.screen canvas').boundingBox())!
  const darkestAt = async (x: number) => {
    const input = await app.page.screenshot({ clip: { x, y: box.y + box.height / 2 - 6, width: 12, height: 12 } })
    return Number(execFileSync('convert', ['png:-', '-format', '%[fx:minima]', 'info:'], { input }))
  }
  await until('a white image', async () => (await darkestAt(box.x + 30)) > 0.7)
  expect(await darkestAt(box.x + 4)).toBeLessThan(0.1)

  await app.page.getByRole('slider', { name: 'Frame' }).fill('1')
  await app.see(/^100$/, app.page.getByLabel('Under the crosshair'))
})

test('an overlay is laid on, coloured, faded and taken off', async () => {
  const redness = async () => {
    const input = await app.page.locator('.screen canvas').screenshot()
    return Number(execFileSync('convert', ['png:-', '-format', '%[fx:mean.r-mean.b]', 'info:'], { input }))
  }
  writeBytes(app.home.path('spot.nii'), [40, 8, 1, 1], new Uint8Array(40 * 8).fill(7, 0, 160))
  await app.choose('Open…', app.home.path('spot.nii'))
  await app.seeImage('spot.nii')
  await app.click('white.nii', app.region('Images'))
  await app.click('Overlay spot.nii')
  await until('a red overlay', async () => (await redness()) > 0.01)
  const overlay = app.region('Overlay spot.nii')
  await overlay.getByLabel('Colormap').selectOption('blue')
  await until('a blue overlay', async () => (await redness()) < -0.01)
  await overlay.getByLabel('Opacity').fill('0')
  await until('no colour', async () => Math.abs(await redness()) < 0.002)
  await app.click('Overlay spot.nii')
  await overlay.waitFor({ state: 'detached' })
})

test('each view and switch changes the picture, and Fit undoes zoom and pan', async () => {
  await app.drop(TRUTH)
  await app.seeImage('truth')
  const screen = app.page.locator('.screen')
  const picture = async () => (await screen.locator('canvas').screenshot()).toString('base64')
  const changes = async (act: () => Promise<unknown>) => {
    const before = await picture()
    await act()
    await until(`${act} to show`, async () => (await picture()) !== before)
  }
  for (const view of ['Coronal', 'Sagittal', 'Multiplanar', '3-D', 'Axial']) await changes(() => app.click(view))
  for (const name of ['Colour bar', 'Smooth', 'Crosshair'])
    await changes(() => app.page.getByRole('switch', { name }).click())
  for (const [name, value] of [
    ['Slice', '0'],
    ['Window', '20'],
    ['Level', '20'],
  ] as const)
    await changes(() => app.page.getByRole('slider', { name }).fill(value))
  await changes(() => app.click('Auto'))
  await app.click('Fit and centre')
  const fitted = await picture()
  await changes(() => app.click('Zoom out (-)'))
  await app.click('Pan')
  await changes(() => screen.dragTo(screen, { targetPosition: { x: 200, y: 200 }, steps: 5 }))
  await app.click('Fit and centre')
  await until('the first picture', async () => (await picture()) === fitted)
})

test('without WebGL2 the viewer says so', async () => {
  await app.page.addInitScript(() => {
    const real = HTMLCanvasElement.prototype.getContext
    Object.assign(HTMLCanvasElement.prototype, {
      getContext(this: HTMLCanvasElement, kind: string) {
        return kind === 'webgl2' ? null : real.call(this, kind)
      },
    })
  })
  await app.page.reload()
  await until('the page', () => app.page.getByRole('tablist').isVisible())
  await app.drop(TRUTH)
  await app.see('The viewer needs WebGL2')
})

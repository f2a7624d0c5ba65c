import { execFileSync } from 'node:child_process'
import { copyFileSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { readMask, SCANS, TRUTH, writeBytes } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

const loseContext = () =>
  app.page.evaluate(() =>
    document
      .querySelector<HTMLCanvasElement>('.screen canvas')!
      .getContext('webgl2')!
      .getExtension('WEBGL_lose_context')!
      .loseContext(),
  )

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

test('gate, edit, approve: the next stage gets the mask voxel for voxel, whatever befalls the viewer', async () => {
  await app.setUp(SCANS.twix, 'Review a mask')
  await app.run('Needs review')
  await app.page.getByRole('tab', { name: /Mask Editor.*waiting/ }).waitFor()
  await app.tab('Monitor')
  await app.audit()
  const original = readMask(app.home.lastJob().stages![1]!.gate!.mask_path)
  await app.click('Open Mask Editor')

  // An L at the top left, where the mask is empty: the brush is one voxel wide, and a second stroke is undone.
  await app.page.getByLabel('Brush size', { exact: true }).fill('1')
  const box = (await app.page.locator('.slice-view canvas').boundingBox())!
  const [columns, rows] = await app.page
    .locator('.slice-view canvas')
    .evaluate((canvas: HTMLCanvasElement) => [canvas.width, canvas.height] as const)
  const stroke = async (...points: [number, number][]) => {
    for (const [i, [column, row]] of points.entries()) {
      await app.page.mouse.move(
        box.x + ((column + 0.5) * box.width) / columns,
        box.y + ((row + 0.5) * box.height) / rows,
      )
      if (i === 0) await app.page.mouse.down()
    }
    await app.page.mouse.up()
  }
  await stroke([0, 0], [0, 2], [1, 2])
  await app.page.keyboard.press('e')
  await stroke([0, 0], [columns - 1, rows - 1])
  await app.page.keyboard.press('Control+z')
  const size = `${original.voxels.filter(Boolean).length + 4} voxels`
  await app.see(size.replace(/\B(?=\d{3} )/, ','))
  await app.audit()

  await app.drop(TRUTH)
  await app.click('Keep editing', app.dialog)
  await app.onTab('Mask Editor')
  await app.tab('Viewer')
  await app.seeImage('scan')
  await loseContext()
  await app.see('The graphics driver has reset the viewer')
  await app.click('Restart the viewer')
  await app.seeImage('scan')

  await app.tab('Mask Editor')
  await app.click('Approve')
  await app.jobIs('Completed')
  await app.tab('Viewer')
  await app.see('Keep the mask', app.region('Images'))
  const passed = readMask(app.home.lastJob().stages![2]!.output_paths![0]!)
  expect(passed.shape).toEqual(original.shape)
  passed.affine.forEach((value, i) => expect(value).toBeCloseTo(original.affine[i]!, 4))
  const [nx, ny] = original.shape as [number, number]
  const changed = [...passed.voxels].flatMap((value, n) =>
    value === original.voxels[n] ? [] : [[n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)]],
  )
  expect(changed).toHaveLength(4)
  // The top left of an axial slice is the patient's front and left.
  const towards = (world: number, [i, j]: number[]) =>
    original.affine[4 * world]! * (i! - nx / 2) + original.affine[4 * world + 1]! * (j! - ny / 2)
  expect(changed.map((voxel) => [towards(0, voxel) < 0, towards(1, voxel) > 0, voxel[2]])).toEqual(
    Array(4).fill([true, true, 1]),
  )
})

test('a rejected mask fails the job', async () => {
  await app.tab('Setup')
  await app.page.getByRole('switch', { name: 'Use cache' }).uncheck()
  await app.run('Needs review')
  await app.tab('Mask Editor')
  await app.click('Reject')
  await app.click('Reject', app.dialog)
  await app.jobIs('Failed')
})

test.each([
  ['Auto-approve', 'complete', 'mask.nii'],
  ['Skip', 'skipped', 'mag.nii'],
])('%s on the Monitor answers a gate', async (button, status, passed) => {
  await app.tab('Setup')
  await app.run('Needs review')
  await app.tab('Monitor')
  await app.click(button)
  await app.jobIs('Completed')
  await app.onTab('Viewer')
  const { stages, output_paths } = app.home.lastJob()
  expect([stages![1]!.status, output_paths![0]!.endsWith(passed)]).toEqual([status, true])
})

test("the engine's preview has the viewer's sides", async () => {
  const sides = async (radiological: boolean) => {
    await app.tab('Viewer')
    await app.page.getByRole('switch', { name: 'Radiological' }).setChecked(radiological)
    await app.tab('Monitor')
    const figure = app.region('Preview').getByRole('figure')
    return [await figure.innerText(), await figure.getByRole('img').evaluate((image) => getComputedStyle(image).scale)]
  }
  expect(await sides(true)).toEqual(['R · axial · L', '-1 1'])
  expect(await sides(false)).toEqual(['L · axial · R', 'none'])
})

test('a stroke on the second frame of a mask changes that frame alone', async () => {
  const masks = new Uint8Array(4 * 4 * 3).fill(1, 0, 3).fill(2, 40)
  writeBytes(app.home.path('series.nii'), [4, 4, 1, 3], masks)
  await app.tab('Setup')
  await app.choose('Choose another scan', app.home.path('series.nii'))
  await app.see('series.nii')
  await app.chooseWorkflow('Review a series')
  await app.run('Needs review')
  await app.tab('Mask Editor')
  await app.see('3 voxels')
  await app.page.getByRole('slider', { name: 'Frame' }).fill('1')
  await app.see('0 voxels')
  await app.click('Brush')
  await app.page.locator('.slice-view').press('Space')
  await app.see('1 voxel')
  await app.click('Approve')
  await app.jobIs('Completed')
  const passed = readMask(app.home.lastJob().output_paths![0]!)
  expect([passed.shape, [...passed.voxels]]).toEqual([[4, 4, 1, 3], [...masks.with(16 + 2 * 4 + 2, 1)]])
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

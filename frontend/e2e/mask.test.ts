import { expect, test } from 'vitest'
import { App } from './support/browser'
import { readMask, SCANS, TRUTH, writeBytes } from './support/files'

const app = App.forThisFile()

const loseContext = () =>
  app.page.evaluate(() =>
    document
      .querySelector<HTMLCanvasElement>('.screen canvas')!
      .getContext('webgl2')!
      .getExtension('WEBGL_lose_context')!
      .loseContext(),
  )

test('gate, edit, approve: the next stage gets the mask voxel for voxel, whatever befalls the viewer', async () => {
  await app.click('Skip', app.dialog)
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

test('fill, undo, redo, zoom and pan; a stroke on the second frame changes that frame alone', async () => {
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
  const view = app.page.locator('.slice-view')
  await view.press('f')
  await view.press('Space')
  await app.see('16 voxels')
  await app.click('Undo')
  await app.see('0 voxels')
  await app.click('Redo')
  await app.see('16 voxels')
  await app.click('Undo')

  const fitted = (await view.locator('canvas').boundingBox())!
  for (const key of ['+', '+', '-', 'p', 'ArrowLeft']) await view.press(key)
  const moved = (await view.locator('canvas').boundingBox())!
  expect(moved.width / fitted.width).toBeCloseTo(1.25)
  expect(moved.x + moved.width / 2 - (fitted.x + fitted.width / 2)).toBeCloseTo(20, 0)
  await app.click('Fit and centre')
  expect(await view.locator('canvas').boundingBox()).toEqual(fitted)

  await view.press('b')
  await view.press('Space')
  await app.see('1 voxel')
  await app.click('Approve')
  await app.jobIs('Completed')
  const passed = readMask(app.home.lastJob().output_paths![0]!)
  expect([passed.shape, [...passed.voxels]]).toEqual([[4, 4, 1, 3], [...masks.with(16 + 2 * 4 + 2, 1)]])
})

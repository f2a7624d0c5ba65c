import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { SCANS } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

const stageNames = () => app.page.locator('.tree > ol > li > .row .choice').allInnerTexts()
const stagesAre = (...names: string[]) =>
  until(`the stages ${names}`, async () => String(await stageNames()) === String(names))
const type = async (label: string, text: string) => {
  const field = app.region('Inspector').getByLabel(label, { exact: true }).last()
  await field.fill(text)
  await field.press('Enter')
}

test('a workflow is built from the palette, and runs', async () => {
  await app.click('Skip', app.dialog)
  await app.tab('Workflows')
  await app.region('Cartesian SENSE').waitFor()
  await app.audit()
  await app.click('New workflow')
  await app.see('1 error')
  await type('Name', 'Built here')
  await app.click('Add SENSE')
  await app.click('Add ESPIRiT coil maps')
  const [sense, espirit] = ['Reconstruct', 'Calibrate']
  await stagesAre(sense, espirit)

  const grip = (name: string) => app.button(`Reorder ${name}`).first()
  await grip(espirit).hover()
  await app.page.mouse.down()
  const target = (await grip(sense).boundingBox())!
  await app.page.mouse.move(target.x + 5, target.y + 5, { steps: 8 })
  await app.page.mouse.up()
  await stagesAre(espirit, sense)
  await app.page.keyboard.press('Control+z')
  await stagesAre(sense, espirit)
  await app.page.locator('.tree .choice', { hasText: espirit }).first().press('Enter')
  await app.button('Move up').press('Enter')
  await stagesAre(espirit, sense)

  for (const [key, order] of [
    ['ArrowDown', [sense, espirit]],
    ['ArrowUp', [espirit, sense]],
  ] as const) {
    await grip(espirit).press('Space')
    await app.page.locator('.grip[aria-pressed=true]').waitFor()
    await until('the stage to move', async () => {
      await app.page.keyboard.press(key)
      return app.page
        .getByText(
          key === 'ArrowDown' ? 'item 1 was moved over droppable area 2' : 'item 2 was moved over droppable area 1',
        )
        .count()
    })
    await app.page.keyboard.press('Space')
    await stagesAre(...order)
  }

  await app.see(/^Valid/)
  await app.audit()
  await app.click('Save')
  await app.click('Use')
  await app.see('Drop a scan for Built here')
  await app.drop(SCANS.undersampled)
  await app.run('Completed')
  await app.seeImage('scan')
  expect(app.home.lastJob()).toMatchObject({
    workflow_name: 'Built here',
    stages: [{ name: espirit }, { name: sense }],
  })
})

test("the viewer follows what the editor says of a stage's image", async () => {
  await app.tab('Workflows')
  await app.page.locator('.tree .choice', { hasText: 'Reconstruct' }).first().click()
  await app.click('Add an image')
  await app.click('Add an image')
  await app.click('Remove image 1')
  await type('File', '{input_basename}_mag.nii')
  await type('Listed as', 'Unfolded')
  await type('Colormap', 'viridis')
  await type('Window', '0')
  await app.see('1 error')
  await type('Window', '0, 2,5')
  await app.see(/^Valid/)
  await app.audit()
  await app.click('Save')
  await app.click('Use')
  await app.run('Completed')
  await app.see('Unfolded', app.region('Images'))
  await until('the colormap', async () => (await app.page.getByLabel('Colormap').inputValue()) === 'viridis')
  expect(await app.page.getByLabel('Highest value shown').inputValue()).toBe('2.5')
})

test('a step goes to the palette, and a missing module is only a warning', async () => {
  await app.tab('Workflows')
  await app.click('Add a stage')
  await app.see('Valid, with 1 warning')
  await app.click(/^New step/)
  await app.click('Add a parameter')
  await type('Default', '0,5')
  await app.see('float · 0.5')
  await app.audit()
  await app.click('Save to Palette')
  await app.dialog.getByLabel('Name').fill('Our filter')
  await app.click('Save', app.dialog)
  await app.click('Add Our filter')
  await until(
    'the second step',
    async () => (await app.region('Inspector').getByLabel('Id', { exact: true }).inputValue()) === 'step_2',
  )

  await app.click('Delete Our filter')
  await app.click('Delete', app.dialog)
  await app.button('Add Our filter').waitFor({ state: 'detached' })

  await app.click('Workflows')
  await app.click('Keep editing', app.dialog)
  await app.click('Workflows')
  await app.click('Lose the changes', app.dialog)
  await app.region('Built here').waitFor()
})

test('a file from outside shows up, and keeps its comments and unknown keys through both editors', async () => {
  const path = app.home.path('workflows', 'lab.yaml')
  const text = `# Ask Room 12 before changing this\nschema_version: 1\nid: lab\nname: <i>Lab</i> # shown in lists\nversion: 1\nfreezer: 3\nstages:\n  - name: One\n    type: reconstruction\n    backend: forge\n    steps:\n      - {id: fft, module: cartesian-fft}\n`
  writeFileSync(path, text)
  writeFileSync(app.home.path('workflows', 'broken.yaml'), 'stages: [')
  await app.see('Invalid', app.region('broken'))
  await app.click('Edit', app.region('<i>Lab</i>'))
  await type('Version', '2')
  await app.click('YAML')
  await app.see('version: 2')
  await app.page.getByRole('textbox', { name: 'YAML' }).press('Control+End')
  await app.page.keyboard.insertText('author: [')
  await app.see('1 error')
  await app.audit()
  await app.page.keyboard.press('Backspace')
  await app.page.keyboard.insertText('Us\n')
  await app.click('Visual')
  await app.page.keyboard.press('Control+s')
  await app.see('Saved lab')
  expect(readFileSync(path, 'utf8')).toBe(`${text.replace('\nversion: 1', '\nversion: 2')}author: Us\n`)

  appendFileSync(path, 'description: From another program\n')
  await until(
    'the change',
    async () => (await app.page.getByLabel('Description').inputValue()) === 'From another program',
  )
  await app.click('Workflows')
})

test('a bundled workflow is read-only until it is duplicated', async () => {
  await app.click('View', app.region('Brain mask'))
  expect(await app.page.getByLabel('Name', { exact: true }).isDisabled()).toBe(true)
  await app.click('Duplicate to edit')
  await app.button('Save').waitFor()
  await app.click('Workflows')
  await app.page.getByLabel('Search the workflows').fill('brain')
  await app.click('User')
  await app.click('Delete')
  await app.click('Delete', app.dialog)
  await app.see('No workflow matches')
})

test('a workflow leaves as a pack, which is installed after showing its scripts, and removed', async () => {
  const archive = app.home.path('flaky.forgepack')
  await app.page.getByLabel('Search the workflows').fill('')
  await app.click('Export', app.region('Flaky script'))
  await app.audit()
  await app.click(/^Pack/, app.dialog)
  await app.display.answerDialog(archive)
  await app.see(`Saved ${archive}`)
  for (const name of ['flaky.yaml', 'flaky.py']) rmSync(app.home.path('workflows', name))
  await app.region('Flaky script').waitFor({ state: 'detached' })

  await app.drop(archive)
  await app.see('flaky.py', app.dialog)
  await app.audit()
  await app.click('Install', app.dialog)
  await app.see('Pack', app.region('Flaky script'))
  await app.click('Packs')
  await app.choose('Export…', app.home.path('again.forgepack'))
  await app.see(`Saved ${app.home.path('again.forgepack')}`)
  await app.click('Remove…')
  await app.click('Remove', app.dialog)
  await app.see('No packs are installed')
})

test('a workflow leaves as YAML, comes back by Import, and is found by its tag', async () => {
  const path = app.home.path('kept.yaml')
  await app.click('All')
  await app.click('Export', app.region('Built here'))
  await app.click(/^Workflow file/, app.dialog)
  await app.display.answerDialog(path)
  await app.see(`Saved ${path}`)
  writeFileSync(path, `${readFileSync(path, 'utf8').replace('Built here', 'Imported here')}tags: [ours]\n`)
  await app.choose('Import…', path)
  await app.region('Imported here (copy)').waitFor()
  await app.region('Built here').waitFor()
  await app.page.getByLabel('Tag').selectOption('ours')
  await app.region('Built here').waitFor({ state: 'detached' })
  await app.opens('Show my workflows folder', app.home.path('workflows'))
})

test('a Yarra mode is imported, with word of the programs that are missing', async () => {
  writeFileSync(
    app.home.path('Grasp.mode'),
    '[ClientConfig]\nName=GRASP liver\nTag=_grasp\n[Reconstruction]\nBin=no-such-grasp\nArgs="%rid/%rif %rod"\n',
  )
  await app.drop(app.home.path('Grasp.mode'))
  await app.region('GRASP liver').waitFor()
  await app.see('This machine lacks no-such-grasp')
})

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { SCANS } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

test('first run: three clicks to an image', async () => {
  await app.see('Processor', app.dialog)
  await app.audit()
  await app.click('Continue')
  await app.click('Continue')
  await app.click('Run the sample')
  await app.onTab('Viewer')
  await app.seeImage('.nii')
  await app.audit()
})

test("a click on the axial slice's top left lands at the patient's front left, or right if radiological", async () => {
  const screen = app.page.locator('.screen')
  const position = { x: 130, y: 170 }
  await screen.click({ position })
  await app.see(/^L \d\d\.\d +A \d\d/)
  await app.page.getByRole('switch', { name: 'Radiological' }).check()
  await screen.click({ position })
  await app.see(/^R \d\d\.\d +A \d\d/)
  await app.page.getByRole('switch', { name: 'Radiological' }).uncheck()

  const highest = app.page.getByLabel('Highest value shown')
  const before = Number(await highest.inputValue())
  await app.click('Window')
  await screen.dragTo(screen, { sourcePosition: position, targetPosition: { x: 330, y: 170 } })
  await until('a wider window', async () => Number(await highest.inputValue()) > 1.2 * before)
  await app.click('Point')
})

test('from picking a file to pixels in the viewer', async () => {
  await app.tab('Setup')
  await app.click('Close this scan')
  await app.audit()
  await app.choose('Choose a scan…', SCANS.twix)
  await app.see('Phantom^Simulated')
  expect(await app.page.getByRole('radio', { name: 'Best match' }).isChecked()).toBe(true)
  expect(await app.page.getByLabel('Measurement', { exact: true }).inputValue()).toBe('2')
  await app.page.getByLabel('Measurement', { exact: true }).selectOption('1')
  await app.page.getByRole('definition').getByText('AdjCoilSens').waitFor()
  await app.page.getByLabel('Measurement', { exact: true }).selectOption('2')
  await app.page.getByRole('definition').getByText('simulated', { exact: true }).waitFor()
  await app.run('Completed')
  await app.seeImage('scan')
  await app.see('32 × 24 × 3')
})

test('a file that is no scan is named for what it is', async () => {
  writeFileSync(app.home.path('notes.dat'), 'These are only notes.\n'.repeat(500))
  await app.drop(app.home.path('notes.dat'))
  await app.see(/notes\.dat.*text/)
  await app.see('This workflow needs a scan')
  expect(await app.button('Run').isDisabled()).toBe(true)
})

test('after a change of parameter the first stage comes from the cache', async () => {
  await app.setUp(SCANS.undersampled, 'Cartesian SENSE')
  await app.see('Will run', app.region('Calibrate'))
  await app.run('Completed')
  await app.seeImage('scan')

  await app.tab('Setup')
  const field = app.page.getByRole('textbox', { name: 'Regularisation', exact: true })
  await field.fill('much')
  await app.see('"much" is not a number')
  expect(await app.button('Run').isDisabled()).toBe(true)
  await field.fill(' 0,25 ')
  await app.see('From cache', app.region('Calibrate'))
  await app.see('Will run')
  await app.audit()
  await app.run('Completed')
  await app.onTab('Viewer')

  await app.tab('Monitor')
  await app.see('Cached', app.region('Stages').getByRole('listitem').first())
  await app.region('Error norm').locator('canvas').waitFor()
  await app.audit()
  const stages = app.home.lastJob().stages!
  expect(stages.map(({ status }) => status)).toEqual(['cached', 'complete'])
  expect(Object.values(stages[1]!.params!)).toContain(0.25)
})

test('two jobs are compared', async () => {
  await app.tab('History')
  await app.page.getByLabel('Search the history').fill('sense')
  await app.see(/^2 jobs/)
  await app.see('Parameters')
  await app.audit()
  for (const box of await app.page.getByRole('checkbox', { name: /^Compare/ }).all()) await box.check()
  await app.click('Compare')
  await app.see(/% of A/)
  expect(await app.region('What differs').locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/\t0\.25$/),
  ])

  const values = async () =>
    Promise.all(
      ['A', 'B', 'B − A'].map(async (name) =>
        Number(await app.page.getByLabel(`Value in ${name}`, { exact: true }).innerText()),
      ),
    )
  const [before] = await values()
  await app.page.getByLabel(/^Image B\./).click({ position: { x: 130, y: 200 } })
  const [a, b, difference] = (await values()) as [number, number, number]
  expect(a).not.toBe(before)
  expect(difference / (b - a)).toBeCloseTo(1, 1)
  await app.audit()
  await app.click('History')
})

test('a job is exported', async () => {
  const folder = app.home.path('study')
  mkdirSync(folder)
  await app.click('Export…')
  await app.click('BIDS')
  await app.dialog.getByLabel('Subject').fill('07')
  await app.choose('Choose the export folder', folder)
  await app.audit()
  await app.click('Export', app.dialog)
  await app.see(/Wrote \d+ files/)
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['dataset_description.json', 'sub-07']))
})

test('a job is deleted only after a question', async () => {
  const { job_dir } = app.home.lastJob()
  await app.click('Delete this job')
  await app.click('Cancel', app.dialog)
  expect(existsSync(job_dir)).toBe(true)
  await app.click('Delete this job')
  await app.click('Delete', app.dialog)
  await app.see(/^1 job/)
  expect(existsSync(job_dir)).toBe(false)
})

test('a script fails, says why as plain text, and is retried', async () => {
  await app.setUp(SCANS.plain, 'Flaky script')
  await app.run('Failed')
  await app.tab('Monitor')
  await app.see('the <b>archive</b> is down', app.page.getByRole('alert'))
  await app.see('<img src=x onerror=alert(1)>', app.region('Log'))
  await app.audit()
  const failed = app.home.lastJob()
  await app.click('Retry stage')
  await app.jobIs('Completed')
  await app.tab('Viewer')
  await app.seeImage('scan')
  const retried = app.home.lastJob()
  expect([retried.job_id, retried.stages![0]!.started_at]).toEqual([failed.job_id, failed.stages![0]!.started_at])
})

test('History filters by state, resumes a failed job, and opens its images', async () => {
  await app.tab('Setup')
  await app.page.getByRole('switch', { name: 'Use cache' }).uncheck()
  await app.run('Failed')
  await app.tab('History')
  await app.page.getByLabel('Search the history').fill('')
  await app.page.getByLabel('State').selectOption('failed')
  await app.see(/^1 job/)
  await app.click('Resume')
  await app.jobIs('Completed')
  await app.tab('History')
  await app.see('No job matches')
  await app.page.getByLabel('State').selectOption('')
  await app.page.getByLabel('Search the history').fill('sample')
  await app.see('sample-head.h5', app.region('The chosen job'))
  await app.click('Open in viewer')
  await app.seeImage('sample-head')
})

test('a flood arrives in order, and the monitor is whole again after a reload', async () => {
  await app.setUp(SCANS.plain, 'Flood')
  await app.run('Running')
  await app.see('Flooding')
  await until('the tab to be remembered', () =>
    readFileSync(app.home.path('window.json'), 'utf8').includes('"monitor"'),
  )
  for (const reload of [false, true]) {
    if (reload) await app.page.reload()
    await app.see('line 100000')
    const numbers = (await app.page.getByRole('log').innerText()).match(/(?<=line )\d+/g)!.map(Number)
    expect(numbers).toEqual(numbers.map((_, i) => 100_001 - numbers.length + i))
    expect(numbers.length).toBeLessThan(100)
    await app.see(/The first 90,0\d\d lines/)
    await app.see('500 of 501')
    await app.see('Iteration 500')
    await app.region('Penalty').locator('canvas').waitFor()
    await app.page.waitForFunction(
      () =>
        [...document.querySelectorAll<HTMLImageElement>('.previews img')].filter((image) => image.naturalWidth > 0)
          .length === 3,
    )
  }
  await app.page.getByRole('log').press('Home')
  await app.see('line 90002')
  await app.click('Follow the end')
  await app.see('line 100000')
  await app.page.getByLabel('Level').selectOption('error')
  await app.see('No line matches')
  await app.page.getByLabel('Level').selectOption('info')
  await app.page.getByLabel('Search the log').fill('LINE 99999')
  await until('one line', async () => /^\S+ line 99999$/.test((await app.page.getByRole('log').innerText()).trim()))
  await app.click('Extend timeout')
  await app.see(/Times out in 4\d min/)
})

test('after a crash the choices are back, and the job can be resumed and cancelled', async () => {
  await app.killAndRestart()
  await app.see('Flood on scan.h5', app.dialog)
  await app.click('Resume', app.dialog)
  await app.see('Flooding')
  await app.click('Cancel')
  await app.jobIs('Cancelled')

  await app.tab('Setup')
  await app.region('Recent files').getByRole('button', { name: /r3$/ }).click()
  await app.chooseWorkflow('Cartesian SENSE')
  expect(await app.page.getByRole('textbox', { name: 'Regularisation', exact: true }).inputValue()).toBe(' 0,25 ')
})

test('settings are read by Go, and take effect', async () => {
  await app.tab('Settings')
  await app.audit()
  await app.see('Updates are off in this build')
  const size = app.page.getByLabel('Cache size')
  await size.fill('lots')
  await size.press('Enter')
  await app.see('is not a number')
  await size.fill('1 000,5')
  await size.press('Enter')
  await until('the setting', () => app.home.cli('settings', 'get', 'cache.max_gb').trim() === '1000.5')
  await app.click('Test Python')
  await app.see('Python works')

  mkdirSync(app.home.path('results'))
  await app.choose('Choose the output folder', app.home.path('results'))
  await app.see(app.home.path('results'))
  app.home.cli('settings', 'set', 'theme', 'light')
  await app.page.locator('html[data-theme=light]').waitFor()
})

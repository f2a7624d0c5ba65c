import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { SCANS } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

const queueSays = (text: string | RegExp) => app.see(text, app.region('Queue').getByRole('status'))
const chooseWorkflow = (label: string) => app.page.getByLabel('Workflow', { exact: true }).selectOption({ label })
const maskFacts = () => app.page.getByRole('complementary', { name: 'The mask' })
const folder = (...parts: string[]) => {
  mkdirSync(app.home.path(...parts), { recursive: true })
  return app.home.path(...parts)
}
async function clear() {
  await app.click('Clear the queue')
  await app.click('Clear', app.dialog)
  await app.see('Drop scans or folders here')
}

test('a dropped folder becomes a batch, in which a bad file fails alone and is retried', async () => {
  await app.click('Skip', app.dialog)
  copyFileSync(SCANS.plain, `${folder('study', 'a')}/scan.h5`)
  copyFileSync(SCANS.undersampled, `${folder('study', 'b')}/scan.h5`)
  writeFileSync(app.home.path('study', 'cut.h5'), '')
  writeFileSync(app.home.path('study', 'notes.txt'), '')
  await app.drop(app.home.path('study'))
  await queueSays('3 queued')
  await app.click('Start')
  await queueSays('2 done, 1 failed')
  await queueSays('Finished')
  await app.click(/empty/, app.region('Queue'))
  await app.see(/cut\.h5.*empty/, app.region('Notifications'))
  await app.onTab('Setup')
  await app.audit()

  await app.click('Dismiss', app.page.getByRole('alert'))
  copyFileSync(SCANS.plain, app.home.path('study', 'cut.h5'))
  await app.click('Retry cut.h5')
  await queueSays(/Finished · 3 done/)
  await app.see('Retry 1')
  await app.click('Open the page of thumbnails')
  await until('the page', () => readFileSync(app.home.opened(), 'utf8').includes('cut.h5'))
  await app.choose('Save CSV…', app.home.path('table.csv'))
  await app.see('Saved')
  expect(readFileSync(app.home.path('table.csv'), 'utf8').trim().split('\n')).toHaveLength(4)
  await clear()
})

test('a missing program is named before the batch starts', async () => {
  app.home.addWorkflow(
    'lacking',
    'stages: [{name: A, type: custom, backend: command, steps: [{id: a, module: no-such-program}]}]',
  )
  await app.drop(SCANS.twix, SCANS.plain)
  await chooseWorkflow('lacking')
  await app.see('no-such-program')
})

test('scans wait for their review while the others go on', async () => {
  await chooseWorkflow('Review a mask')
  await app.click('Start')
  await queueSays('2 to review')
  await app.audit()
  await app.click('Review scan.dat')
  await app.see('scan.dat', maskFacts())
  await app.click('Approve')
  await app.click('Review the next')
  await app.see('scan.h5', maskFacts())
  await app.click('Approve')
  await app.see('The batch has finished: 2 done')
  await app.tab('Setup')
  await clear()
})

test('files and folders are picked and taken out, and Auto-approve needs no review', async () => {
  for (const name of ['cut.h5', 'other.h5']) copyFileSync(SCANS.plain, `${folder('more')}/${name}`)
  await app.page.getByLabel('Files in folders').fill('cut.*')
  await app.choose('Add a folder…', folder('more'))
  await queueSays('1 queued')
  await app.page.getByLabel('Files in folders').fill('')
  await app.choose('Add files…', SCANS.radial)
  await queueSays('2 queued')
  await app.click('Remove scan.h5')
  await app.choose('Choose the output folder', folder('masks'))
  await app.page.getByLabel('Auto-approve').check()
  await app.page.getByRole('switch', { name: 'Use cache' }).uncheck()
  await app.click('Start')
  await queueSays('Finished · 1 done')
  const { job_dir, input_path, stages } = app.home.lastJob()
  expect([dirname(job_dir), basename(input_path), stages![1]!.gate!.outcome]).toEqual([
    folder('masks'),
    'cut.h5',
    expect.stringMatching(/^auto/),
  ])
  await app.click('Clear the output folder')
  await clear()
})

test('a watched folder is paused, survives a crash, and runs each scan once', async () => {
  const before = app.home.jobs().length
  const inbox = folder('inbox')
  await chooseWorkflow('Cartesian FFT')
  await app.choose('Choose the watched folder', inbox)
  await app.click('Start')
  await app.see('Waiting for scans')
  await app.click('Pause')
  copyFileSync(SCANS.plain, `${inbox}/first.h5`)
  await app.drop(SCANS.twix)
  await queueSays('Paused · 2 queued')

  await app.killAndRestart()
  await queueSays('2 queued')
  await app.see(inbox, app.region('Options'))
  await app.click('Start')
  await queueSays('Watching · 2 done')
  await app.click('Pause')
  await app.click('Resume')
  await queueSays('Watching')
  await app.click('Cancel')
  await app.button('Start').waitFor()
  expect(app.home.jobs()).toHaveLength(before + 2)
})

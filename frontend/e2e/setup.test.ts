import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from './support/browser'
import { SCANS, TRUTH } from './support/files'
import { until } from './support/process'

const app = App.forThisFile()

const field = (label: string) => app.page.getByLabel(label, { exact: true })
const stepConfig = () => JSON.parse(readFileSync(app.home.lastJob().output_paths![0]!, 'utf8'))

test('a missing program and a missing calibration scan are named before Run', async () => {
  await app.click('Skip', app.dialog)
  await app.setUp(SCANS.undersampled, 'Every type')
  await app.see('A short prescan')
  await app.see(/needs a calibration/)
  expect(await app.button('Run').isDisabled()).toBe(true)
  await app.choose('Choose the calibration scan', SCANS.plain)
  await app.see('no-such-program')
  expect(await app.button('Run').isDisabled()).toBe(true)
  await app.audit()
  await field('Run Needs a program').uncheck()
  await until('Run', () => app.button('Run').isEnabled())
})

test('a value of every type reaches the step', async () => {
  await field('Count').fill('10')
  await app.see('A value needs correcting')
  await app.click('Reset Count')
  await field('Count slider').press('ArrowRight')
  await field('Weight slider').press('Home')
  await field('Flip').check()
  await field('Order').selectOption({ label: 'Square' })
  await field('Note').fill('$(date) <b>')
  await app.choose('Choose the Atlas', TRUTH)
  await app.page.getByText('Advanced').click()
  await field('Size 2').fill('16')
  await field('Shift 1').fill('-0,5')
  await app.audit()
  await app.run('Completed')
  expect(stepConfig()).toMatchObject({
    calibration_path: SCANS.plain,
    params: {
      count: 4,
      weight: 1e-4,
      flip: true,
      order: 2,
      note: '$(date) <b>',
      atlas: TRUTH,
      size: [4, 16],
      shift: [-0.5, 0],
    },
  })
  await app.see('Skipped', app.region('Stages'))
})

test("a job's folder is shown, and it runs again with its own values, not the form's", async () => {
  const first = { ...app.home.lastJob(), config: stepConfig() }
  await app.opens('Show folder', first.job_dir)
  await app.tab('Setup')
  await app.click('Reset all')
  expect(await field('Count').inputValue()).toBe('3')
  await app.tab('History')
  await app.click('Run again')
  await until('a second job', () => app.home.jobs().filter(({ state }) => state === 'completed').length === 2)
  expect(stepConfig()).toMatchObject({ params: first.config.params, calibration_path: SCANS.plain })
  await app.tab('History')
  await app.page.locator('.jobs .choice').first().click()
  await app.see(app.home.lastJob().job_id)
  await app.opens('Show the folder', app.home.lastJob().job_dir)
})

test('missing Python packages are installed when asked for', async () => {
  const wheel = `import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as z:
    z.writestr("widget.py", "")
    z.writestr("widget-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: widget\\nVersion: 1\\n")
    z.writestr("widget-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
    z.writestr("widget-1.dist-info/RECORD", "")`
  execFileSync('python3', ['-c', wheel, app.home.path('workflows', 'widget-1-py3-none-any.whl')])
  writeFileSync(app.home.path('workflows', 'requirements.txt'), '--no-index\n--find-links .\nwidget\n')
  writeFileSync(app.home.path('workflows', 'needy.py'), 'import widget\ndef run(config):\n    return []\n')
  app.home.addWorkflow(
    'needy',
    'python_requirements: requirements.txt\nstages: [{name: Import, type: custom, backend: python, steps: [{id: a, module: needy}]}]',
  )
  await app.setUp(SCANS.plain, 'needy')
  await app.see('Python lacks widget')
  await app.click('Download and install')
  await app.see('Making a Python environment')
  await app.run('Completed')
})

test('a stage that takes too long is shown as timed out', async () => {
  app.home.addWorkflow(
    'slow',
    "stages: [{name: Wait, type: custom, backend: command, timeout: 1, steps: [{id: a, module: sleep, args: ['600']}]}]",
  )
  await app.setUp(SCANS.plain, 'slow')
  await app.run('Failed')
  await app.see('Timed out', app.region('Stages'))
  await app.button('Retry stage').waitFor()
})

test("the Settings tab's buttons reach the cache, the folders and the settings file", async () => {
  const get = (name: string) => app.home.cli('settings', 'get', name).trim()
  const folders = JSON.parse(app.home.cli('doctor', '--json')).folders
  await app.tab('Settings')
  await app.click('Clear the cache…')
  await app.click('Clear', app.dialog)
  await app.see('0 stages')
  await app.opens('Show logs', folders.logs)
  await app.opens('Show my modules folder', folders.modules)
  await app.opens('Open the settings file', folders.settings_file)

  mkdirSync(app.home.path('lab'))
  await app.choose('Add a folder…', app.home.path('lab'))
  await app.button(`Remove ${app.home.path('lab')}`).waitFor()
  await app.click('Detect Python')
  await app.see('Python works')
  await field('Enable Stage Caching').click()
  await until('the setting', () => get('cache.enabled') === 'false')
  expect([get('modules.paths'), get('python.path')]).toEqual([
    expect.stringContaining('/lab'),
    expect.stringContaining('python'),
  ])
  await app.click('Reset all settings…')
  await app.click('Reset', app.dialog)
  await until('the defaults', () => get('cache.enabled') === 'true' && get('python.path') === '')
})

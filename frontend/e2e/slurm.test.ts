import { afterAll, expect, test } from 'vitest'
import { App } from './support/browser'
import { SCANS } from './support/files'
import { until } from './support/process'
import { Cluster } from './support/slurm'

const cluster = new Cluster()
afterAll(() => cluster.stop())
const app = App.forThisFile(async (home) => {
  await cluster.start()
  Object.assign(home.env, cluster.env)
})

const queueSays = (text: string) => app.see(text, app.region('Queue').getByRole('status'))
const partitionIs = (state: string) => cluster.run('scontrol', 'update', 'PartitionName=test', `State=${state}`)

async function setPartition(name: string) {
  await app.tab('Settings')
  await app.page.getByLabel('Partition').fill(name)
  await app.page.getByLabel('Partition').press('Enter')
  await until('the setting', () => app.home.cli('settings', 'get', 'slurm.partition').trim() === name)
  await app.tab('Setup')
}

test("Slurm's refusal is shown, and the scans stay queued", async () => {
  await app.click('Skip', app.dialog)
  await setPartition('nowhere')
  await app.drop(SCANS.twix, SCANS.plain)
  await app.click('Slurm')
  await app.click('Start')
  await app.see('invalid partition')
  await queueSays('2 queued')
})

test('a batch goes to the cluster, outlives the window, and its images open', async () => {
  await setPartition('test')
  partitionIs('DOWN')
  await app.click('Start')
  await queueSays('2 submitted')
  await app.audit()

  await app.killAndRestart()
  await queueSays('2 submitted')
  partitionIs('UP')
  await queueSays('Finished · 2 done')
  const tasks = cluster.run('squeue', '--noheader', '--states=all', '--array', '--format=%P')
  expect(tasks.split('\n')).toEqual(['test', 'test'])
  expect(app.home.jobs().map(({ state }) => state)).toEqual(['completed', 'completed'])
  await app.click('View scan.dat')
  await app.seeImage('scan')
})

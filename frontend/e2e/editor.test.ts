import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { App } from './support/browser'
import { until } from './support/process'

const app = App.forThisFile()

const file = () => app.home.path('workflows', 'every-type.yaml')
const field = (label: string) => app.region('Inspector').getByLabel(label, { exact: true }).last()
const select = (name: string) => app.page.getByRole('navigation').getByTitle(name, { exact: true }).click()

async function saved() {
  await app.click('Save')
  await app.page.getByText('Unsaved').waitFor({ state: 'detached' })
  return parse(readFileSync(file(), 'utf8'))
}

test('steps and parameters are added, renamed, moved, switched off and removed', async () => {
  await app.click('Skip', app.dialog)
  await app.tab('Workflows')
  await app.click('Edit', app.region('Every type'))
  await select('keep')
  await app.click('Remove note')
  await app.click(/^count/)
  await field('Name').fill('repeats')
  await field('Name').press('Enter')
  await field('In stage').selectOption({ label: 'Needs a program' })
  await app.page.getByLabel('Enable keep', { exact: true }).uncheck()
  await select('absent')
  await app.click('Remove this step')
  await select('Keep the values')
  await app.click('Add a step')
  await app.click('Undo')
  await app.click('Redo')
  const { stages } = await saved()
  expect(stages).toMatchObject([{ steps: [{ id: 'keep', enabled: false }] }, { steps: [{ id: 'step' }] }])
  expect(Object.keys(stages[0].steps[0].params).join()).toBe('repeats,weight,flip,order,atlas,size,shift')
})

test('a problem leads to its place', async () => {
  await app.click('Workflow')
  await app.click(/my-module/, app.page.getByRole('list', { name: 'Problems' }))
  expect(await field('Name').inputValue()).toBe('Keep the values')
})

test.each([
  ['Keep mine', 'Me', 'Me'],
  ['Load that version', 'Me again', 'Them'],
])('when another program changes a file with unsaved changes: %s', async (choice, typed, author) => {
  await app.click('Workflow')
  await field('Author').fill(typed)
  await field('Author').press('Enter')
  writeFileSync(file(), `${readFileSync(file(), 'utf8').replace(/^author.*\n/m, '')}author: Them\n`)
  await app.click(choice)
  await until('the author', async () => (await field('Author').inputValue()) === author)
  expect((await saved()).author).toBe(author)
})

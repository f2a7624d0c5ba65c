// @vitest-environment jsdom
import { cleanup, render, screen } from '@testing-library/react'
import user from '@testing-library/user-event'
import { useState } from 'react'
import { afterEach, expect, test } from 'vitest'
import type { WorkflowParam } from '../../api/generated'
import { ParamField } from './ParamField'

afterEach(cleanup)

function Harness({ param }: { param: WorkflowParam }) {
  const [value, setValue] = useState<unknown>()
  return (
    <>
      <ParamField param={param} value={value} onChange={setValue} />
      <output>{JSON.stringify(value) ?? 'default'}</output>
    </>
  )
}

const show = (fields: Partial<WorkflowParam>) =>
  render(<Harness param={{ name: 'p', type: 'float', default: 1, ...fields }} />)
const sent = () => screen.getByRole('status').textContent

test('a number reaches Go as it was typed, and can be reset', async () => {
  show({ default: 0.5 })
  await user.clear(screen.getByRole('textbox'))
  await user.keyboard('1 000,25')
  expect(sent()).toBe('"1 000,25"')
  await user.click(screen.getByRole('button', { name: 'Reset p' }))
  expect(sent()).toBe('default')
})

test('arrays of up to six get a box each', async () => {
  show({ type: 'float_array', default: [1, 2, 3] })
  await user.type(screen.getByRole('textbox', { name: 'p 2' }), ',5')
  expect(sent()).toBe('["1","2,5","3"]')
  await user.keyboard('{Backspace}{Backspace}')
  expect(sent()).toBe('default')
  cleanup()
  show({ type: 'int_array', default: [1, 2, 3, 4, 5, 6, 7] })
  expect(screen.getByRole<HTMLInputElement>('textbox').value).toBe('1, 2, 3, 4, 5, 6, 7')
})

test('an enum shows its labels, as text', async () => {
  show({ type: 'enum', default: 2, values: [2, 3], labels: { 3: '<b>3-D</b>' } })
  await user.selectOptions(screen.getByRole('combobox'), screen.getByText('<b>3-D</b>'))
  expect(sent()).toBe('"3"')
})

// @vitest-environment jsdom
import { render, screen } from '@testing-library/react'
import user from '@testing-library/user-event'
import { expect, test } from 'vitest'
import { ErrorBoundary } from './ErrorBoundary'

test('a tab that throws says so, and can be tried again', async () => {
  let broken = true
  const Tab = () => {
    if (broken) throw new Error('no such stage')
    return 'mended'
  }
  render(
    <ErrorBoundary name="Monitor">
      <Tab />
    </ErrorBoundary>,
    { onCaughtError: () => {} },
  )
  expect(document.body.textContent).toContain('Monitor hit a bug')
  broken = false
  await user.click(screen.getByRole('button', { name: 'Try again' }))
  expect(document.body.textContent).toBe('mended')
})

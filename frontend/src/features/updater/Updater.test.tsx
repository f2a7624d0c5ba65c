// @vitest-environment jsdom
import { cleanup, render, screen } from '@testing-library/react'
import user from '@testing-library/user-event'
import { Provider } from 'react-redux'
import { afterEach, expect, test, vi } from 'vitest'
import type { HistoryRecord, UpdateStatus } from '../../api/generated'
import { makeStore } from '../../app/store'
import { jobChanged } from '../job/slice'
import { updateAdvanced } from './slice'
import { Updater } from './Updater'

afterEach(cleanup)

const release = {
  version: '2.0.0',
  notes: '<h1>Faster</h1>',
  url: 'https://example.org/2.0.0',
  prerelease: false,
  bytes: 2e7,
}

/** Go's side is tested in internal/update; this stands in for it. */
async function open(fields: Partial<UpdateStatus>) {
  let status: UpdateStatus = {
    state: 'available',
    current: '1.0.0',
    release,
    manual: '',
    received: 0,
    error: '',
    ...fields,
  }
  const API = {
    UpdateStatus: async () => status,
    DownloadUpdate: vi.fn(async () => void (status = { ...status, state: 'ready' })),
    InstallUpdate: vi.fn(async () => {}),
  }
  Object.assign(window, { go: { bridge: { API } } })
  const store = makeStore()
  store.dispatch(updateAdvanced(status))
  render(
    <Provider store={store}>
      <Updater />
    </Provider>,
  )
  await user.click(screen.getByRole('button', { name: 'An update is available' }))
  return { API, store }
}

test('nothing is downloaded before a yes, or installed during a job', async () => {
  const { API, store } = await open({})
  expect(screen.getByRole('region', { name: 'Release notes' }).textContent).toBe('<h1>Faster</h1>')
  expect(API.DownloadUpdate).not.toHaveBeenCalled()
  await user.click(screen.getByRole('button', { name: 'Download (20.0 MB)' }))
  await screen.findByRole('button', { name: 'Install and restart' })

  store.dispatch(jobChanged({ state: 'running' } as HistoryRecord))
  await user.click(await screen.findByRole('button', { name: 'Install after the job' }))
  expect(API.InstallUpdate).not.toHaveBeenCalled()
  store.dispatch(jobChanged(null))
  await user.click(await screen.findByRole('button', { name: 'Install and restart' }))
  expect(API.InstallUpdate).toHaveBeenCalledOnce()
})

test('an install from a package is pointed to the new package', async () => {
  await open({ manual: 'install the new .deb' })
  expect(screen.getByRole('dialog').textContent).toContain('Install the new .deb')
  expect(screen.queryByRole('button', { name: /^Download/ })).toBeNull()
})

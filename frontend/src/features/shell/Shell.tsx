import './shell.css'
import * as Tabs from '@radix-ui/react-tabs'
import { Activity, Brush, History, ScanEye, Settings, SlidersHorizontal, Workflow, type LucideIcon } from 'lucide-react'
import { useEffect, useLayoutEffect } from 'react'
import { deferred } from '../../app/deferred'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Confirmations } from '../../components/confirm'
import { applyTheme } from '../../theme/theme'
import { selectGate } from '../job/slice'
import { Updater } from '../updater/Updater'
import { DropVeil } from './DropVeil'
import { ErrorBoundary } from './ErrorBoundary'
import { JobPill } from './JobPill'
import { tabChosen, TABS, type Tab } from './slice'
import { Toasts } from './Toasts'

const tabs: Record<Tab, { label: string; icon: LucideIcon; Page: ReturnType<typeof deferred<object>> }> = {
  setup: { label: 'Setup', icon: SlidersHorizontal, Page: deferred(() => import('../setup/SetupTab')) },
  monitor: { label: 'Monitor', icon: Activity, Page: deferred(() => import('../monitor/MonitorTab')) },
  viewer: { label: 'Viewer', icon: ScanEye, Page: deferred(() => import('../viewer/ViewerTab')) },
  mask: { label: 'Mask Editor', icon: Brush, Page: deferred(() => import('../mask/MaskTab')) },
  history: { label: 'History', icon: History, Page: deferred(() => import('../history/HistoryTab')) },
  workflows: { label: 'Workflows', icon: Workflow, Page: deferred(() => import('../workflows/WorkflowsTab')) },
  settings: { label: 'Settings', icon: Settings, Page: deferred(() => import('../settings/SettingsTab')) },
}
const Welcome = deferred(() => import('./Welcome'))

/** By then the start is over, and the tabs that are likely to come next can be fetched. */
const IDLE_MS = 700

export function Shell() {
  const ready = useAppSelector((state) => state.ui.ready)
  const welcomed = useAppSelector((state) => state.ui.welcomed)
  const theme = useAppSelector((state) => state.settings.values?.theme ?? 'system')
  useEffect(() => {
    void tabs.setup.Page.preload()
    const timer = setTimeout(() => [tabs.monitor, tabs.history].forEach(({ Page }) => Page.preload()), IDLE_MS)
    return () => clearTimeout(timer)
  }, [])
  useLayoutEffect(() => applyTheme(theme), [theme])
  return (
    <>
      {ready && <TabbedPages />}
      {!welcomed && <Welcome />}
      <Confirmations />
      <DropVeil />
      <Toasts />
    </>
  )
}

function TabbedPages() {
  const dispatch = useAppDispatch()
  const current = useAppSelector((state) => state.ui.tab)
  const gateWaits = useAppSelector((state) => Boolean(selectGate(state) ?? state.batch.queue?.next_review))
  const { Page, label } = tabs[current]
  return (
    <Tabs.Root className="shell" value={current} onValueChange={(tab) => dispatch(tabChosen(tab as Tab))}>
      <header className="topbar">
        <h1>
          FORGE <span className="muted">Studio</span>
        </h1>
        <Tabs.List className="row" aria-label="Tabs">
          {TABS.map((name) => {
            const tab = tabs[name]
            return (
              <Tabs.Trigger key={name} value={name} className="tab">
                <tab.icon />
                {tab.label}
                {name === 'mask' && gateWaits && <span className="dot" role="img" aria-label="(a review is waiting)" />}
              </Tabs.Trigger>
            )
          })}
        </Tabs.List>
        <span className="grow" />
        <JobPill />
        <Updater />
      </header>
      <main className="pane">
        <Tabs.Content value={current} className="pane" tabIndex={-1}>
          <ErrorBoundary key={current} name={label}>
            <Page />
          </ErrorBoundary>
        </Tabs.Content>
      </main>
    </Tabs.Root>
  )
}

import './shell.css'
import * as Tabs from '@radix-ui/react-tabs'
import { Activity, Brush, History, ScanEye, Settings, SlidersHorizontal, Workflow, type LucideIcon } from 'lucide-react'
import { lazy, Suspense, useEffect, useLayoutEffect, type ComponentType } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Confirmations } from '../../components/confirm'
import { applyTheme } from '../../theme/theme'
import { selectGate } from '../job/slice'
import { DropVeil } from './DropVeil'
import { ErrorBoundary } from './ErrorBoundary'
import { JobPill } from './JobPill'
import { tabChosen, TABS, type Tab } from './slice'
import { Toasts } from './Toasts'

const tabs: Record<Tab, { label: string; icon: LucideIcon; Page: ComponentType }> = {
  setup: { label: 'Setup', icon: SlidersHorizontal, Page: lazy(() => import('../setup/SetupTab')) },
  monitor: { label: 'Monitor', icon: Activity, Page: lazy(() => import('../monitor/MonitorTab')) },
  viewer: { label: 'Viewer', icon: ScanEye, Page: lazy(() => import('../viewer/ViewerTab')) },
  mask: { label: 'Mask Editor', icon: Brush, Page: lazy(() => import('../mask/MaskTab')) },
  history: { label: 'History', icon: History, Page: lazy(() => import('../history/HistoryTab')) },
  workflows: { label: 'Workflows', icon: Workflow, Page: lazy(() => import('../workflows/WorkflowsTab')) },
  settings: { label: 'Settings', icon: Settings, Page: lazy(() => import('../settings/SettingsTab')) },
}
const Welcome = lazy(() => import('./Welcome'))

export function Shell() {
  const ready = useAppSelector((state) => state.ui.ready)
  const welcomed = useAppSelector((state) => state.ui.welcomed)
  const theme = useAppSelector((state) => state.settings.values?.theme ?? 'system')
  useLayoutEffect(() => applyTheme(theme), [theme])
  return (
    <>
      {ready && <TabbedPages />}
      <Suspense>{!welcomed && <Welcome />}</Suspense>
      <Confirmations />
      <DropVeil />
      <Toasts />
    </>
  )
}

function TabbedPages() {
  const dispatch = useAppDispatch()
  const current = useAppSelector((state) => state.ui.tab)
  const gateWaits = useAppSelector((state) => Boolean(selectGate(state)))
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
      </header>
      <main className="pane">
        <Tabs.Content value={current} className="pane" tabIndex={-1}>
          <ErrorBoundary key={current} name={label}>
            <Suspense>
              <Page />
              <Drawn />
            </Suspense>
          </ErrorBoundary>
        </Tabs.Content>
      </main>
    </Tabs.Root>
  )
}

/** Notes when a tab is on the screen, for the start-up benchmark. */
function Drawn() {
  useEffect(() => void requestAnimationFrame(() => performance.mark('tab drawn')), [])
  return null
}

import './theme/tokens.css'
import './theme/base.css'
import './components/controls.css'
import './components/surfaces.css'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { pageClosed, pageOpened } from './app/actions'
import { makeStore } from './app/store'
import { Shell } from './features/shell/Shell'

// With LANG=C, as on many servers, WebKit reports a language that is none, and uPlot fails to load.
try {
  Intl.getCanonicalLocales(navigator.language)
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' })
}

const store = makeStore()
store.dispatch(pageOpened())
addEventListener('pagehide', () => store.dispatch(pageClosed()))

createRoot(document.getElementById('root')!).render(
  <Provider store={store}>
    <Shell />
  </Provider>,
)

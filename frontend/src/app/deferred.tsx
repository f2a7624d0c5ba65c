import { useEffect, useState, type ComponentType } from 'react'

/**
 * A component whose code is loaded when it is first shown. React's own lazy would do, but Suspense
 * holds back what has loaded for 300 ms.
 */
export function deferred<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  let loaded: ComponentType<Props> | undefined
  return function Deferred(props: Props) {
    const [{ View, error }, setResult] = useState<{ View?: ComponentType<Props>; error?: unknown }>({ View: loaded })
    useEffect(() => {
      if (View) return
      load().then(
        (module) => setResult({ View: (loaded = module.default) }),
        (error) => setResult({ error }),
      )
    }, [View])
    if (error) throw error
    return View ? <View {...props} /> : null
  }
}

import { useEffect, useState, type ComponentType } from 'react'

/**
 * A component whose code is loaded when it is first shown, or by its preload. React's own lazy
 * would do, but Suspense holds back what has loaded for 300 ms.
 */
export function deferred<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  type Result = { View?: ComponentType<Props>; error?: unknown }
  let loaded: ComponentType<Props> | undefined
  let loading: Promise<Result> | undefined
  const preload = () =>
    (loading ??= load().then(
      (module) => ({ View: (loaded = module.default) }),
      (error: unknown) => ({ error }),
    ))

  function Deferred(props: Props) {
    const [{ View, error }, setResult] = useState<Result>({ View: loaded })
    useEffect(() => {
      if (!View) void preload().then(setResult)
    }, [View])
    if (error) throw error
    return View ? <View {...props} /> : null
  }
  return Object.assign(Deferred, { preload })
}

import { Download, ExternalLink } from 'lucide-react'
import { api } from '../../api/bindings'
import type { UpdateStatus } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { Dialog } from '../../components/Dialog'
import { bytes, capital } from '../../components/format'
import { Meter } from '../../components/Meter'
import { selectRunning } from '../job/slice'
import { updateDialogShown } from './slice'
import { advanceUpdate } from './thunks'

export function describe({ state, current, release }: UpdateStatus): string {
  const next = `Version ${release?.version}${release?.prerelease ? ' (beta)' : ''}`
  return {
    off: `This is version ${current}. Updates are off in this build.`,
    unchecked: `This is version ${current}.`,
    checking: 'Looking for a newer version…',
    current: `Version ${current} is up to date.`,
    available: `${next} is available. You have ${current}.`,
    downloading: `${next} is being downloaded.`,
    ready: `${next} is downloaded, and its signature is good.`,
    staged: `${next} is installed when you quit.`,
    installed: `${next} is installed.`,
  }[state]
}

/** A quiet button for as long as a release waits, and the dialog that installs it. */
export function Updater() {
  const dispatch = useAppDispatch()
  const { status, dialogOpen } = useAppSelector((state) => state.updater)
  if (!status) return null
  const { state, release, manual, received, error } = status
  const close = () => dispatch(updateDialogShown(false))
  return (
    <>
      {release && (
        <Btn
          className="btn icon toned accent"
          icon={Download}
          aria-label="An update is available"
          title={describe(status)}
          onClick={() => dispatch(updateDialogShown(true))}
        />
      )}
      {dialogOpen && (
        <Dialog
          title="Updates"
          onClose={close}
          actions={
            <>
              {release?.url && (
                <Btn
                  look="quiet"
                  icon={ExternalLink}
                  onClick={() => dispatch(attempt(() => api.OpenLink(release.url)))}
                >
                  Release page
                </Btn>
              )}
              <span className="grow" />
              <Btn onClick={close}>{release ? 'Later' : 'Close'}</Btn>
              <NextStep status={status} />
            </>
          }
        >
          <p role="status">{describe(status)}</p>
          {error && <Banner tone="danger">{capital(error)}</Banner>}
          {manual && <Banner tone="accent">{capital(manual)}</Banner>}
          {release?.notes && (
            <pre className="well" role="region" aria-label="Release notes" tabIndex={0}>
              {release.notes}
            </pre>
          )}
          {release && state === 'downloading' && <Meter label="The download" fraction={received / release.bytes} />}
        </Dialog>
      )}
    </>
  )
}

function NextStep({ status: { state, release, manual } }: { status: UpdateStatus }) {
  const dispatch = useAppDispatch()
  const running = useAppSelector(selectRunning)
  if (!release || manual) return null
  if (state === 'available')
    return (
      <Btn look="primary" onClick={() => dispatch(advanceUpdate(api.DownloadUpdate))}>
        Download ({bytes(release.bytes)})
      </Btn>
    )
  if (state === 'downloading')
    return <Btn onClick={() => dispatch(advanceUpdate(api.CancelUpdate))}>Cancel the download</Btn>
  if (state !== 'ready') return null
  return (
    <Btn look="primary" disabled={running} onClick={() => dispatch(advanceUpdate(api.InstallUpdate))}>
      {running ? 'Install after the job' : 'Install and restart'}
    </Btn>
  )
}

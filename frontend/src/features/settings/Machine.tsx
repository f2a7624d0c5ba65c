import { useAppSelector } from '../../app/hooks'
import { Facts } from '../../components/Facts'
import { bytes, count } from '../../components/format'
import { toolName } from './tools'

/** What was detected. */
export function Machine() {
  const report = useAppSelector((state) => state.settings.hardware)
  if (!report) return <p className="muted">Looking at this machine…</p>
  return (
    <Facts
      rows={[
        ['Processor', `${report.cpu} · ${count(report.cores, 'core')}`],
        ['Memory', bytes(report.memory_bytes)],
        ['GPU', report.gpus?.map(({ name }) => name).join(', ') || 'None that FORGE can use'],
        ...(report.tools ?? []).map(
          ({ name, path, version, problem }) =>
            [
              toolName(name),
              problem
                ? path
                  ? `Found at ${path}, but it does not work`
                  : 'Not found'
                : /\d/.test(version)
                  ? version
                  : `Found at ${path}`,
            ] as const,
        ),
      ]}
    />
  )
}

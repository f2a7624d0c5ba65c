import { useAppSelector } from '../../app/hooks'
import { bytes } from '../../components/format'
import { Meter } from '../../components/Meter'

export function Usage() {
  const usage = useAppSelector((state) => state.monitor.usage)
  if (!usage) return null
  const { gpu } = usage
  return (
    <section className="card" aria-label="This machine">
      <Gauge label="CPU" text={`${Math.round(usage.cpu_percent)}%`} fraction={usage.cpu_percent / 100} />
      <Memory label="Memory" used={usage.memory_used} total={usage.memory_total} />
      {gpu && <Gauge label="GPU" text={`${Math.round(gpu.percent)}%`} fraction={gpu.percent / 100} />}
      {gpu && <Memory label="GPU memory" used={gpu.memory_used} total={gpu.memory_total} />}
    </section>
  )
}

function Memory({ label, used, total }: { label: string; used: number; total: number }) {
  return <Gauge label={label} text={`${bytes(used)} of ${bytes(total)}`} fraction={used / total} />
}

function Gauge({ label, text, fraction }: { label: string; text: string; fraction: number }) {
  return (
    <div className="stack tight small">
      <div className="row">
        <span className="grow">{label}</span>
        <span className="muted">{text}</span>
      </div>
      <Meter label={label} fraction={fraction} />
    </div>
  )
}

import { useAppSelector } from '../../app/hooks'
import { duration, figure } from '../../components/format'
import { Meter } from '../../components/Meter'

export function Progress() {
  const bars = useAppSelector((state) => state.monitor.live.bars)
  if (!bars?.length) return null
  return (
    <section className="card" aria-label="Progress">
      {bars.map(({ id, label, postfix, current, total, seconds_left }) => (
        <div key={id} className="stack tight">
          <div className="row loose">
            <strong className="clip">{label || id}</strong>
            <span className="muted clip grow">{postfix}</span>
            <span className="muted nowrap">
              {figure(current, 6)}
              {total > 0 && ` of ${figure(total, 6)}`}
              {seconds_left !== null && ` · ${duration(seconds_left)} left`}
            </span>
          </div>
          {total > 0 && <Meter label={label || id} fraction={current / total} />}
        </div>
      ))}
    </section>
  )
}

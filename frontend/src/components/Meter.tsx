export function Meter({ label, fraction }: { label: string; fraction: number }) {
  const percent = Math.round(100 * Math.min(1, Math.max(0, fraction || 0)))
  return (
    <div className="meter" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={{ width: `${percent}%` }} />
    </div>
  )
}

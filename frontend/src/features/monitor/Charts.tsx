import 'uplot/dist/uPlot.min.css'
import { useEffect, useMemo, useRef, useState } from 'react'
import uPlot from 'uplot'
import { useAppSelector } from '../../app/hooks'
import { Card } from '../../components/Card'
import { capital, figure } from '../../components/format'
import { token, useTheme } from '../../theme/theme'
import { curvesOf, wantsLogScale, type Curve } from './curves'

/** Making a plot costs most of a frame, so the charts take turns. */
const TURN_MS = 150

export function Charts() {
  const points = useAppSelector((state) => state.monitor.points)
  const curves = useMemo(() => curvesOf(points), [points])
  return curves.map((curve, index) => <Chart key={curve.name} curve={curve} index={index} />)
}

function options(colour: string, log: boolean): uPlot.Options {
  const line = { stroke: token('border'), width: 1 }
  const axis = {
    stroke: token('text-muted'),
    font: `12px ${token('font')}`,
    grid: line,
    ticks: { show: false },
    gap: 3,
  }
  return {
    width: 0,
    height: 0,
    padding: [8, 10, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { distr: log ? 3 : 1 } },
    series: [{}, { stroke: token(colour), width: 2, points: { size: 4, fill: token(colour) } }],
    axes: [
      {
        ...axis,
        size: 20,
        incrs: [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power)),
      },
      {
        ...axis,
        size: 54,
        space: 24,
        grid: { ...line, show: !log },
        values: (_, ticks) => ticks.map((tick) => (tick === null ? '' : figure(tick, 3))),
      },
    ],
  }
}

function Chart({ curve, index }: { curve: Curve; index: number }) {
  const host = useRef<HTMLDivElement>(null)
  const plot = useRef<uPlot>(null)
  const theme = useTheme()
  const colour = `chart-${(index % 3) + 1}`
  const wantsLog = wantsLogScale(curve)
  const [log, setLog] = useState<boolean>()
  useEffect(() => {
    const timer = setTimeout(() => setLog(wantsLog), (index + 1) * TURN_MS)
    return () => clearTimeout(timer)
  }, [wantsLog, index])

  useEffect(() => {
    if (log === undefined) return
    const element = host.current!
    const made = (plot.current = new uPlot(options(colour, log), [[], []], element))
    const observer = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: element.clientHeight }),
    )
    observer.observe(element)
    return () => {
      observer.disconnect()
      made.destroy()
    }
  }, [colour, log, theme])
  useEffect(() => {
    // A log scale that is about to go cannot take the zero that ended it.
    if (!log || wantsLog) plot.current?.setData([curve.iterations, curve.values])
  }, [curve, colour, log, wantsLog, theme])

  const title = capital(curve.name.replaceAll('_', ' '))
  return (
    <Card title={title} actions={<span className="muted small">{figure(curve.values.at(-1)!, 3)}</span>}>
      <div ref={host} className="chart" role="img" aria-label={`${title} by iteration`} />
    </Card>
  )
}

import { ArrowLeft, ImageOff } from 'lucide-react'
import { useCallback } from 'react'
import { api } from '../../api/bindings'
import { useAppDispatch, useLoad } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { dateTime } from '../../components/format'
import { differences } from './differences'
import { SideBySide } from './SideBySide'
import { comparisonShown } from './slice'

async function loadSide(jobId: string) {
  const [record, gallery] = await Promise.all([api.Job(jobId), api.Gallery(jobId)])
  return { record, image: gallery.pictures?.find(({ id }) => id === gallery.base) }
}

/** Two jobs, the older as A. */
export default function Comparison({ a, b }: { a: string; b: string }) {
  const dispatch = useAppDispatch()
  const load = useCallback(async () => {
    const [one, other] = await Promise.all([loadSide(a), loadSide(b)])
    return Date.parse(one.record.created_at) <= Date.parse(other.record.created_at)
      ? ([one, other] as const)
      : ([other, one] as const)
  }, [a, b])
  const { data, error } = useLoad(load)
  const rows = data ? differences(data[0].record, data[1].record) : []
  return (
    <div className="pane">
      <div className="toolbar">
        <Btn icon={ArrowLeft} onClick={() => dispatch(comparisonShown(false))}>
          History
        </Btn>
        <h2>Two jobs compared</h2>
      </div>
      {error && <Banner tone="danger">{error}</Banner>}
      {data && (
        <>
          {data[0].image && data[1].image ? (
            <SideBySide a={data[0].image} b={data[1].image} />
          ) : (
            <Empty
              icon={ImageOff}
              title="No images to compare"
              text="At least one of these jobs has made no NIfTI image."
            />
          )}
          <section className="differences scroll" aria-label="What differs" tabIndex={0}>
            <table className="table">
              <thead>
                <tr>
                  <th>What differs</th>
                  <th>A · {dateTime(data[0].record.created_at)}</th>
                  <th>B · {dateTime(data[1].record.created_at)}</th>
                </tr>
              </thead>
              <tbody>
                {rows.map((row) => (
                  <tr key={row[0]}>
                    {row.map((cell, index) => (
                      <td key={index}>{cell}</td>
                    ))}
                  </tr>
                ))}
                {rows.length === 0 && (
                  <tr>
                    <td colSpan={3}>Both ran the same workflow on the same file with the same values.</td>
                  </tr>
                )}
              </tbody>
            </table>
          </section>
        </>
      )}
    </div>
  )
}

import { useCallback } from 'react'
import { useLoad } from './hooks'

const PAGE = 50

/**
 * Keeps only the rows around the visible ones of a list of any length. fetchRows must be memoised,
 * and first is the index of the first visible row.
 */
export function usePages<T>(
  fetchRows: (offset: number, limit: number) => Promise<{ total: number; rows: T[] | null }>,
  first: number,
  revision: unknown,
) {
  const offset = Math.max(0, Math.floor(first / PAGE) - 1) * PAGE
  const load = useCallback(async () => ({ offset, ...(await fetchRows(offset, 3 * PAGE)) }), [fetchRows, offset])
  const { data, error } = useLoad(load, revision)
  return { total: data?.total, error, rowAt: (index: number): T | undefined => data?.rows?.[index - data.offset] }
}

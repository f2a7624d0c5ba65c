import { Fragment } from 'react'

/** A list of names and values. Rows without a value are left out. */
export function Facts({ rows }: { rows: readonly (readonly [string, string | number | false | undefined])[] }) {
  return (
    <dl className="facts">
      {rows
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  )
}

import type { PackInfo } from '../../api/generated'
import { Banner } from '../../components/Banner'
import { Facts } from '../../components/Facts'
import { capital } from '../../components/format'

export function PackFacts({ pack }: { pack: PackInfo }) {
  return (
    <>
      {pack.description && <p className="muted">{pack.description}</p>}
      <Facts
        rows={[
          ['Author', pack.author],
          ['Licence', pack.license],
          ['Workflows', pack.workflows?.join(', ')],
          ['Colormaps', pack.colormaps?.join(', ')],
          ['Needs', pack.requires?.join('; ')],
        ]}
      />
      {pack.warnings?.map((warning) => (
        <Banner key={warning} tone="warn">
          {capital(warning)}
        </Banner>
      ))}
    </>
  )
}

/** What the user is asked to trust. */
export function PackContents({ pack }: { pack: PackInfo }) {
  const lists = { Scripts: pack.scripts, Commands: pack.commands, 'Other files': pack.other_files }
  const text = Object.entries(lists).flatMap(([title, items]) =>
    items?.length ? [`${title}:`, ...items.map((item) => `  ${item}`)] : [],
  )
  return (
    <>
      <PackFacts pack={pack} />
      {text.length === 0 ? (
        <p>It holds no scripts and runs no commands.</p>
      ) : (
        <>
          <p>Its workflows run what follows with your rights. Install it only if you trust its source.</p>
          <pre className="well" role="region" aria-label="Contents" tabIndex={0}>
            {text.join('\n')}
          </pre>
        </>
      )}
    </>
  )
}

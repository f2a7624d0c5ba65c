import type { DocumentProblem } from '../../api/generated'
import { Banner } from '../../components/Banner'
import { capital, count } from '../../components/format'
import type { Path } from './slice'

/** The step, stage or workflow that a problem belongs to. */
export function ownerOf({ path }: DocumentProblem): Path {
  const [, stage, step] = /^stages\.(\d+)(?:\.steps\.(\d+))?/.exec(path) ?? []
  if (!stage) return []
  return step ? ['stages', Number(stage), 'steps', Number(step)] : ['stages', Number(stage)]
}

export const toneOf = ({ severity }: DocumentProblem) => (severity === 'error' ? 'danger' : 'warn')

export function Problems({
  problems,
  onChoose,
}: {
  problems: DocumentProblem[]
  onChoose: (problem: DocumentProblem) => void
}) {
  const errors = problems.filter(({ severity }) => severity === 'error').length
  const warnings = problems.length - errors
  return (
    <>
      <Banner tone={errors ? 'danger' : 'ok'}>
        {errors ? count(errors, 'error') : `Valid${warnings ? `, with ${count(warnings, 'warning')}` : ''}`}
      </Banner>
      <ul className="stack tight" aria-label="Problems">
        {problems.map((problem, index) => (
          <li key={index}>
            <button type="button" className={`problem ${toneOf(problem)}`} onClick={() => onChoose(problem)}>
              <span className="toned small">
                {capital(problem.severity)}
                {problem.line > 0 && `, line ${problem.line}`}
              </span>
              <span>{capital(problem.message)}</span>
              {problem.hint && <span className="muted small">{capital(problem.hint)}</span>}
            </button>
          </li>
        ))}
      </ul>
    </>
  )
}

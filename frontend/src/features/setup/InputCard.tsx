import { FolderOpen, X } from 'lucide-react'
import type { Input, StudioScanInfo } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { IconBtn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { Facts } from '../../components/Facts'
import { baseName, bytes, capital, count, figure } from '../../components/format'
import { Select } from '../../components/Select'
import { inputCleared } from './slice'
import { openInput, pickInput } from './thunks'

const joined = (...parts: (string | number | false)[]) => parts.filter(Boolean).join(' · ')

export function InputCard({ input }: { input: Input }) {
  const dispatch = useAppDispatch()
  const { scan, path } = input
  return (
    <Card
      title={baseName(path)}
      actions={
        <>
          <IconBtn icon={FolderOpen} label="Choose another scan" onClick={() => dispatch(pickInput())} />
          <IconBtn icon={X} label="Close this scan" onClick={() => dispatch(inputCleared())} />
        </>
      }
    >
      {scan ? (
        <Summary input={input} scan={scan} />
      ) : (
        <Banner tone="warn">{capital(input.problem.replace(input.path, baseName(path)))}.</Banner>
      )}
      {scan && scan.measurements > 1 && (
        <Select
          aria-label="Measurement"
          value={String(scan.measurement)}
          options={(scan.measurement_names ?? []).map(
            (name, index) => [String(index + 1), `Measurement ${index + 1}: ${name}`] as const,
          )}
          onChange={(measurement) => dispatch(openInput(path, Number(measurement)))}
        />
      )}
    </Card>
  )
}

function Summary({ input, scan }: { input: Input; scan: StudioScanInfo }) {
  const { name, id, birth_date } = input.patient
  const axes = scan.matrix[2] > 1 ? 3 : 2
  const size = (values: number[]) =>
    values[0]! > 0 &&
    values
      .slice(0, axes)
      .map((value) => figure(value))
      .join(' × ')
  return (
    <Facts
      rows={[
        ['Protocol', scan.protocol],
        ['Patient', name],
        ['Patient ID', id],
        ['Born', birth_date.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')],
        [
          'Scanner',
          joined(
            `${scan.vendor} ${scan.model}`.trim(),
            scan.field_strength_t && `${figure(scan.field_strength_t, 3)} T`,
          ),
        ],
        ['Software', scan.software],
        ['Matrix', joined(size(scan.matrix), axes === 2 && scan.slices && count(scan.slices, 'slice'))],
        ['Field of view', size(scan.fov_mm) && `${size(scan.fov_mm)} mm`],
        ['Sampling', capital(joined(scan.trajectory, scan.sampling.replace('fully-', 'fully ')))],
        ['Channels', scan.channels],
        ['File', joined(scan.format.toUpperCase(), bytes(input.bytes))],
      ]}
    />
  )
}

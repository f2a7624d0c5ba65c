import { api } from '../../api/bindings'
import type { ExportFormat, LibraryEntry } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { save } from '../../app/thunk'
import { Btn } from '../../components/Btn'
import { Dialog } from '../../components/Dialog'

const formats: [ExportFormat, string, string][] = [
  ['yaml', 'Workflow file', 'The YAML alone, without its scripts.'],
  ['forgepack', 'Pack', 'The workflow with its scripts, for a colleague to install.'],
  ['mode', 'Yarra mode', 'A mode with which a Yarra server runs it.'],
]

export function ExportChoice({ entry: { id, workflow }, onClose }: { entry: LibraryEntry; onClose: () => void }) {
  const dispatch = useAppDispatch()
  const choose = (format: ExportFormat) => {
    onClose()
    void dispatch(save(() => api.ExportWorkflow(id, format)))
  }
  return (
    <Dialog title={`Export ${workflow?.name ?? id}`} onClose={onClose} actions={<Btn onClick={onClose}>Cancel</Btn>}>
      {formats.slice(0, workflow ? undefined : 1).map(([format, name, text]) => (
        <button key={format} type="button" className="choice well" onClick={() => choose(format)}>
          <span className="grow">
            <strong className="clip">{name}</strong>
            <span className="muted">{text}</span>
          </span>
          <code className="muted">.{format}</code>
        </button>
      ))}
    </Dialog>
  )
}

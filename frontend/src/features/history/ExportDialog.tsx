import { useState } from 'react'
import { api, messageOf } from '../../api/bindings'
import { useAppDispatch } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { Dialog } from '../../components/Dialog'
import { Field } from '../../components/Field'
import { count } from '../../components/format'
import { Input } from '../../components/Input'
import { PathPicker } from '../../components/PathPicker'
import { Segmented } from '../../components/Segmented'
import { Switch } from '../../components/Switch'
import { toasted } from '../shell/slice'

const formats = [
  { value: 'dicom', label: 'DICOM' },
  { value: 'bids', label: 'BIDS' },
]

export function ExportDialog({ jobId, onClose }: { jobId: string; onClose: () => void }) {
  const dispatch = useAppDispatch()
  const [format, setFormat] = useState('dicom')
  const [folder, setFolder] = useState('')
  const [subject, setSubject] = useState('')
  const [anonymize, setAnonymize] = useState(false)
  const [status, setStatus] = useState({ busy: false, error: '' })
  const write = async () => {
    setStatus({ busy: true, error: '' })
    try {
      const files = await api.ExportJob(
        jobId,
        format,
        folder,
        format === 'bids' || anonymize ? subject.trim() : '',
        anonymize,
      )
      dispatch(toasted({ tone: 'ok', text: `Wrote ${count(files, 'file')} to ${folder}` }))
      onClose()
    } catch (error) {
      setStatus({ busy: false, error: messageOf(error) })
    }
  }
  return (
    <Dialog
      title="Export the images"
      onClose={onClose}
      actions={
        <>
          <Btn onClick={onClose}>Cancel</Btn>
          <Btn look="primary" disabled={!folder || status.busy} onClick={write}>
            Export
          </Btn>
        </>
      }
    >
      <Field label="Format">
        {() => <Segmented label="Format" value={format} segments={formats} onChange={setFormat} />}
      </Field>
      <Field label="Folder">
        {() => (
          <PathPicker name="export folder" purpose="folder" path={folder} placeholder="None yet" onChange={setFolder} />
        )}
      </Field>
      {format === 'dicom' && (
        <Field
          label="Anonymise"
          hint={
            anonymize
              ? "The patient's and the study's values are left out."
              : "The files will hold the patient's name, ID and birth date."
          }
        >
          {(id) => <Switch id={id} checked={anonymize} onChange={setAnonymize} />}
        </Field>
      )}
      {(format === 'bids' || anonymize) && (
        <Field label="Subject" hint="A label of letters and digits, such as 01.">
          {(id) => <Input id={id} value={subject} onChange={(event) => setSubject(event.target.value)} />}
        </Field>
      )}
      {status.error && <Banner tone="danger">{status.error}</Banner>}
    </Dialog>
  )
}

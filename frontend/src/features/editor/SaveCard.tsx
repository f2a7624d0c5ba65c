import { useState } from 'react'
import { api, messageOf } from '../../api/bindings'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Banner } from '../../components/Banner'
import { Btn } from '../../components/Btn'
import { Dialog } from '../../components/Dialog'
import { Field } from '../../components/Field'
import { Input } from '../../components/Input'
import { toasted } from '../shell/slice'
import { refreshWorkflows } from '../workflows/thunks'
import { cardText } from './document'
import type { Path } from './slice'

const labels = { display_name: 'Name', category: 'Category', description: 'Description' }

export function SaveCard({ path, name, onClose }: { path: Path; name: string; onClose: () => void }) {
  const dispatch = useAppDispatch()
  const text = useAppSelector((state) => state.editor.text)
  const cards = useAppSelector((state) => state.workflows.palette)
  const [card, setCard] = useState({ display_name: name, category: 'My cards', description: '' })
  const [error, setError] = useState('')
  const save = async () => {
    await api.SaveCard(
      cardText(
        text,
        path,
        card,
        cards.map(({ id }) => id),
      ),
    )
    await dispatch(refreshWorkflows())
    dispatch(toasted({ tone: 'ok', text: `${card.display_name} is in the palette` }))
    onClose()
  }
  return (
    <Dialog
      title="Save to Palette"
      onClose={onClose}
      actions={
        <>
          <Btn onClick={onClose}>Cancel</Btn>
          <Btn
            look="primary"
            disabled={!card.display_name.trim()}
            onClick={() => save().catch((error) => setError(messageOf(error)))}
          >
            Save
          </Btn>
        </>
      }
    >
      {(Object.keys(labels) as (keyof typeof labels)[]).map((key) => (
        <Field key={key} label={labels[key]}>
          {(id) => (
            <Input id={id} value={card[key]} onChange={(event) => setCard({ ...card, [key]: event.target.value })} />
          )}
        </Field>
      ))}
      {error && <Banner tone="danger">{error}</Banner>}
    </Dialog>
  )
}

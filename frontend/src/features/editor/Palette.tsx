import { Plus, Trash2 } from 'lucide-react'
import { useState } from 'react'
import { api } from '../../api/bindings'
import type { PaletteCard } from '../../api/generated'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { IconBtn } from '../../components/Btn'
import { confirm } from '../../components/confirm'
import { Input } from '../../components/Input'
import { refreshWorkflows } from '../workflows/thunks'
import { change } from './change'
import { addCard } from './document'
import type { Path } from './slice'

const deleteCard = ({ id, display_name }: PaletteCard) =>
  attempt(async (dispatch) => {
    const text = 'Workflows that were built with this card are not changed.'
    if (!(await confirm({ title: `Delete ${display_name} from the palette?`, text, yes: 'Delete', danger: true })))
      return
    await api.DeleteCard(id)
    await dispatch(refreshWorkflows())
  })

export function Palette({ selection }: { selection: Path }) {
  const dispatch = useAppDispatch()
  const cards = useAppSelector((state) => state.workflows.palette)
  const [search, setSearch] = useState('')
  const shown = cards.filter((card) =>
    [card.display_name, card.category, card.description, card.tags]
      .join(' ')
      .toLowerCase()
      .includes(search.trim().toLowerCase()),
  )
  return (
    <section className="palette stack tight" aria-label="Palette">
      <div className="row loose">
        <h2>Palette</h2>
        <Input
          aria-label="Search the palette"
          placeholder="Search"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      </div>
      <div className="scroll">
        {[...new Set(shown.map(({ category }) => category))].map((category) => (
          <div key={category}>
            <h3 className="eyebrow">{category}</h3>
            {shown
              .filter((card) => card.category === category)
              .map((card) => (
                <div key={card.id} className="row">
                  <button
                    type="button"
                    className="choice"
                    title={card.description}
                    aria-label={`Add ${card.display_name}`}
                    onClick={() => dispatch(change((doc) => addCard(doc, card, selection)))}
                  >
                    <Plus className="toned accent" />
                    <span className="clip grow">{card.display_name}</span>
                    {card.kind === 'step' && <span className="muted small">step</span>}
                  </button>
                  {card.source === 'user' && (
                    <IconBtn
                      icon={Trash2}
                      label={`Delete ${card.display_name}`}
                      onClick={() => dispatch(deleteCard(card))}
                    />
                  )}
                </div>
              ))}
          </div>
        ))}
        {shown.length === 0 && <p className="muted">No card matches.</p>}
      </div>
    </section>
  )
}

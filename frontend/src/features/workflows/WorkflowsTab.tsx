import './workflows.css'
import { FolderOpen, Import, Plus, SearchX } from 'lucide-react'
import { api } from '../../api/bindings'
import type { LibraryEntry } from '../../api/generated'
import { deferred } from '../../app/deferred'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { attempt } from '../../app/thunk'
import { Btn, IconBtn } from '../../components/Btn'
import { Empty } from '../../components/Empty'
import { Input } from '../../components/Input'
import { Segmented } from '../../components/Segmented'
import { Select } from '../../components/Select'
import { newWorkflow } from '../editor/thunks'
import { pickAndOpen } from '../shell/commands'
import { PackCard } from './PackCard'
import { libraryFiltered } from './slice'
import { WorkflowCard } from './WorkflowCard'

const Editor = deferred(() => import('../editor/Editor'))

const sources = [
  { value: 'all', label: 'All' },
  { value: 'bundled', label: 'Bundled' },
  { value: 'user', label: 'User' },
  { value: 'packs', label: 'Packs' },
] as const

export default function WorkflowsTab() {
  return useAppSelector((state) => state.editor.open) ? <Editor /> : <Library />
}

function Library() {
  const dispatch = useAppDispatch()
  const { entries, packs, source, tag, search } = useAppSelector((state) => state.workflows)
  const tags = [...new Set(entries.flatMap(({ workflow }) => workflow?.tags ?? []))].sort()
  const words = search.toLowerCase().split(/\s+/)
  const matches = ({ id, workflow, ...entry }: LibraryEntry) => {
    const text = [id, workflow?.name, workflow?.description, workflow?.tags].join(' ').toLowerCase()
    const fromSource = {
      all: true,
      bundled: entry.source === 'bundled',
      user: entry.source !== 'bundled',
      packs: entry.source === 'pack',
    }[source]
    return fromSource && (!tag || workflow?.tags?.includes(tag)) && words.every((word) => text.includes(word))
  }
  const shown = entries.filter(matches)
  return (
    <div className="pane">
      <div className="toolbar library-bar">
        <Segmented
          label="Source"
          value={source}
          segments={sources}
          onChange={(source) => dispatch(libraryFiltered({ source }))}
        />
        <Input
          aria-label="Search the workflows"
          placeholder="Search"
          value={search}
          onChange={(event) => dispatch(libraryFiltered({ search: event.target.value }))}
        />
        <Select
          aria-label="Tag"
          value={tag}
          options={[['', 'Any tag'], ...tags]}
          onChange={(tag) => dispatch(libraryFiltered({ tag }))}
        />
        <span className="grow" />
        <IconBtn
          icon={FolderOpen}
          label="Show my workflows folder"
          onClick={() => dispatch(attempt(() => api.Show('workflows')))}
        />
        <Btn icon={Import} title="A workflow, a pack or a Yarra mode" onClick={() => dispatch(pickAndOpen('workflow'))}>
          Import…
        </Btn>
        <Btn look="primary" icon={Plus} onClick={() => dispatch(newWorkflow())}>
          New workflow
        </Btn>
      </div>
      {shown.length === 0 && !(source === 'packs' && packs.length > 0) ? (
        <Empty
          icon={SearchX}
          title={
            tag || search
              ? 'No workflow matches'
              : source === 'packs'
                ? 'No packs are installed'
                : 'No workflows of your own yet'
          }
          text="Make a new one, duplicate a bundled one, or import a workflow, a pack or a Yarra mode."
        />
      ) : (
        <div className="library scroll">
          {source === 'packs' && packs.map((pack) => <PackCard key={pack.path} pack={pack} />)}
          {shown.map((entry) => (
            <WorkflowCard key={entry.source + entry.path + entry.id} entry={entry} />
          ))}
        </div>
      )}
    </div>
  )
}

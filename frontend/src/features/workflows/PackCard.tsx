import { Package, Trash2, Upload } from 'lucide-react'
import { api } from '../../api/bindings'
import type { PackInfo } from '../../api/generated'
import { useAppDispatch } from '../../app/hooks'
import { save } from '../../app/thunk'
import { Badge } from '../../components/Badge'
import { Btn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { removePack } from './exchange'
import { PackFacts } from './PackFacts'

export function PackCard({ pack }: { pack: PackInfo }) {
  const dispatch = useAppDispatch()
  return (
    <Card title={pack.name || pack.id} lead={<Package />} actions={<Badge>{pack.version}</Badge>}>
      <div className="stack tight grow">
        <PackFacts pack={pack} />
      </div>
      <div className="row">
        <Btn icon={Upload} onClick={() => dispatch(save(() => api.ExportPack(pack.id)))}>
          Export…
        </Btn>
        <Btn icon={Trash2} onClick={() => dispatch(removePack(pack))}>
          Remove…
        </Btn>
      </div>
    </Card>
  )
}

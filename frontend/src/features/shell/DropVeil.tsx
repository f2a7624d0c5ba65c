import { Download } from 'lucide-react'
import { useEffect, useState } from 'react'
import { Empty } from '../../components/Empty'

/**
 * Makes the whole window a drop zone. The paths reach Go, which answers with forge:open. The page
 * only keeps the web view from replacing it with the dropped file.
 */
export function DropVeil() {
  const [hovering, setHovering] = useState(false)
  useEffect(() => {
    // On Windows the paths reach Go only once this has been called.
    window.runtime.OnFileDrop(() => {}, false)
    let timer: ReturnType<typeof setTimeout>
    const hold = (event: DragEvent) => {
      if (!event.dataTransfer?.types.some((type) => type === 'Files' || type === 'text/uri-list')) return
      event.preventDefault()
      setHovering(event.type === 'dragover')
      clearTimeout(timer)
      timer = setTimeout(() => setHovering(false), 600)
    }
    addEventListener('dragover', hold, true)
    addEventListener('drop', hold, true)
    return () => {
      removeEventListener('dragover', hold, true)
      removeEventListener('drop', hold, true)
    }
  }, [])
  if (!hovering) return null
  return (
    <div className="drop-veil">
      <Empty
        icon={Download}
        title="Drop to open"
        text="Scans, folders of scans, NIfTI images, workflows, packs and Yarra modes."
      />
    </div>
  )
}

import { api } from '../../api/bindings'
import { fetchFrame, upload, voxelsOf } from '../../api/data'
import type { AssetsImage } from '../../api/generated'
import { attempt, type Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'
import { measure } from '../../imaging/intensity'
import { selectBatchActive } from '../batch/slice'
import { tabChosen } from '../shell/slice'
import { Draft } from './draft'
import { gateClosed, maskEdited } from './slice'

/** The review of one gate. */
export interface Session {
  jobId: string
  mask: AssetsImage
  allowEdit: boolean
  draft: Draft
  /** What is shown behind the mask: another image, or else the mask itself. */
  background: AssetsImage
}

// Kept outside React, so that strokes survive a change of tab and a bug in this one.
let session: Session | null = null

/** Gives null for a gate that has no image. */
export const openSession =
  (jobId: string): Thunk<Promise<Session | null>> =>
  async (dispatch, getState) => {
    if (session?.jobId === jobId && getState().mask.editedJobId === jobId) return session
    if (selectBatchActive(getState())) await api.HoldForReview(jobId)
    const { mask, background, allow_edit } = await api.Review(jobId)
    if (!mask) return null
    const [columns, rows, slices, frames] = mask.shape
    const draft = new Draft(columns * rows * slices, frames)
    for (let frame = 0; frame < frames; frame++) draft.load(frame, voxelsOf(await fetchFrame(mask.id, frame)))
    draft.subscribe(() => dispatch(maskEdited(draft.edited ? jobId : '')))
    session = { jobId, mask, draft, allowEdit: allow_edit, background: background ?? mask }
    return session
  }

/** A background with fewer frames than the mask shows its last for the rest. */
export async function loadBackground({ mask, background }: Session, frame: number) {
  const voxels = voxelsOf(await fetchFrame(background.id, Math.min(frame, background.shape[3] - 1), mask.id))
  return { frame, voxels, window: measure(voxels).window }
}

const answer = (jobId: string, send: () => Promise<void>) =>
  attempt(async (dispatch, getState) => {
    await send()
    session = null
    dispatch(gateClosed(jobId))
    // In a batch the next review is offered here; and a quick job may have brought the viewer forward.
    if (!selectBatchActive(getState()) && getState().ui.tab === 'mask') dispatch(tabChosen('monitor'))
  })

export const approve = (jobId: string, draft?: Draft) =>
  answer(jobId, async () =>
    draft?.edited ? api.ApproveEdited(jobId, await upload(draft.voxels)) : api.Decide(jobId, 'approve'),
  )

export const reject =
  (jobId: string): Thunk =>
  async (dispatch) => {
    const text = 'The job stops as failed, and any strokes are lost. Its earlier stages are kept.'
    if (await confirm({ title: 'Reject this result?', text, yes: 'Reject', danger: true })) {
      await dispatch(answer(jobId, () => api.Decide(jobId, 'reject')))
    }
  }

import type { Thunk } from '../../app/thunk'
import { confirm } from '../../components/confirm'

/** Asks before a job's unapproved strokes are thrown away. */
export const mayLoseStrokes =
  (jobId: string): Thunk<Promise<boolean>> =>
  async (_, getState) =>
    getState().mask.editedJobId !== jobId ||
    confirm({
      title: 'Lose your changes to the mask?',
      text: 'Only Approve in the Mask Editor passes them on.',
      yes: 'Lose the changes',
      no: 'Keep editing',
      danger: true,
    })

/** Asks before another image takes the user away from unapproved strokes. */
export const mayLeaveStrokes = (): Thunk<Promise<boolean>> => async (_, getState) =>
  !getState().mask.editedJobId ||
  confirm({
    title: 'Your mask is not approved yet',
    text: 'Your strokes stay in the Mask Editor, and the job waits until you approve them there.',
    yes: 'Open the image',
    no: 'Keep editing',
  })

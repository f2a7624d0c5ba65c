import { api } from '../../api/bindings'
import type { RootState } from '../../app/store'
import { attempt, refresher } from '../../app/thunk'
import { isTyping } from '../../components/Input'
import { mayLeaveStrokes } from '../mask/strokes'
import { tabChosen, toasted } from '../shell/slice'
import { galleryGrew, galleryShown, imageAnnounced, imageOpened } from './slice'

export const viewJob = (jobId: string, path?: string) =>
  attempt(async (dispatch) => {
    const gallery = await api.Gallery(jobId)
    if (!gallery.base)
      dispatch(toasted({ tone: 'accent', text: 'This job has no NIfTI image to show. Its files are in its folder.' }))
    else if (await dispatch(mayLeaveStrokes())) {
      dispatch(galleryShown({ gallery, path }))
      dispatch(tabChosen('viewer'))
    }
  })

export const openImage = (path: string) =>
  attempt(async (dispatch) => {
    const image = await api.OpenImage(path)
    if (!(await dispatch(mayLeaveStrokes()))) return
    dispatch(imageOpened(image))
    dispatch(tabChosen('viewer'))
  })

function isEditing({ ui, editor, mask }: RootState): boolean {
  return (
    (ui.tab === 'workflows' && editor.open) ||
    mask.editedJobId !== '' ||
    isTyping() ||
    document.querySelector('[role=dialog]') !== null
  )
}

/** Shows each new image of the active job, and brings the viewer forward unless something else matters more. */
export const followJob = refresher(async (dispatch, getState) => {
  const { job, viewer } = getState()
  const jobId = job.record?.job_id
  const launched = jobId === job.launchedId
  // The jobs of a batch only fill an empty viewer: the user may be looking at an earlier one.
  if (!launched && viewer.layers.length > 0) return
  // Somebody may have deleted the job's folder, which is no reason for an error here.
  const gallery = jobId ? await api.Gallery(jobId).catch(() => null) : null
  if (!gallery?.base) return
  if (!launched) return void dispatch(galleryShown({ gallery }))
  const state = getState()
  const news = String([gallery.base, gallery.overlays])
  if (news === state.viewer.announced) return void dispatch(galleryGrew(gallery))
  dispatch(imageAnnounced(news))
  dispatch(galleryShown({ gallery }))
  // The page's own record may be older than the gallery, so it does not decide.
  if (!gallery.needs_attention && !isEditing(state)) dispatch(tabChosen('viewer'))
})

import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { PathPicker } from '../../components/PathPicker'
import { changeSetting } from './thunks'

export function OutputFolder() {
  const dispatch = useAppDispatch()
  const { values, folders } = useAppSelector((state) => state.settings)
  return (
    <PathPicker
      name="output folder"
      purpose="folder"
      path={values?.output.folder ?? ''}
      placeholder={folders?.jobs ?? ''}
      onChange={(path) => dispatch(changeSetting('output.folder', path))}
    />
  )
}

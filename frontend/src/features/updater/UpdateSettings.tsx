import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Card } from '../../components/Card'
import { ChoiceSetting, SwitchSetting } from '../settings/fields'
import { checkForUpdate } from './thunks'
import { describe } from './Updater'

export function UpdateSettings() {
  const dispatch = useAppDispatch()
  const status = useAppSelector((state) => state.updater.status)
  if (!status) return null
  const possible = status.state !== 'off'
  return (
    <Card title="Updates" actions={possible && <Btn onClick={() => dispatch(checkForUpdate())}>Check now</Btn>}>
      <p className="muted">{describe(status)}</p>
      {possible && (
        <>
          <SwitchSetting
            name="updates.check"
            label="Check by itself"
            hint="At the start, and every 4 hours. Nothing is downloaded until you say so."
          />
          <ChoiceSetting
            name="updates.channel"
            label="Channel"
            options={[
              ['stable', 'Stable'],
              ['beta', 'Beta'],
            ]}
          />
        </>
      )}
    </Card>
  )
}

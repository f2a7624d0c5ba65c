import { Play } from 'lucide-react'
import { useState } from 'react'
import { useAppDispatch, useAppSelector } from '../../app/hooks'
import { Btn } from '../../components/Btn'
import { Dialog } from '../../components/Dialog'
import { Machine } from '../settings/Machine'
import { OutputFolder } from '../settings/OutputFolder'
import { openSample, run } from '../setup/thunks'
import { welcomeShown } from './slice'

const steps = [
  {
    title: 'Welcome to FORGE Studio',
    text: 'It turns Siemens TWIX and ISMRMRD scans into images. The built-in engine needs nothing else; Python, MATLAB and Julia run your own stages. This is what was found here.',
    content: (
      <div className="welcome-facts">
        <Machine />
      </div>
    ),
  },
  {
    title: 'Where should results go?',
    text: 'Each job gets a folder of its own in here, with its images, its log and all that is needed to make it again.',
    content: <OutputFolder />,
  },
  {
    title: 'See a first image',
    text: 'The sample is a simulated scan. Run it now to watch a job and meet the viewer; then drop a scan of your own anywhere in the window.',
    content: null,
  },
]

export default function Welcome() {
  const dispatch = useAppDispatch()
  const busy = useAppSelector((state) => state.job.record?.state === 'running')
  const [index, setIndex] = useState(0)
  const { title, text, content } = steps[index]!
  const last = index === steps.length - 1
  const close = () => dispatch(welcomeShown(false))
  const runSample = async () => {
    close()
    await dispatch(openSample())
    await dispatch(run())
  }
  return (
    <Dialog
      title={title}
      onClose={close}
      actions={
        <>
          <span className="muted grow">
            Step {index + 1} of {steps.length}
          </span>
          <Btn look="quiet" onClick={close}>
            Skip
          </Btn>
          {index > 0 && <Btn onClick={() => setIndex(index - 1)}>Back</Btn>}
          <Btn
            autoFocus
            look="primary"
            icon={last ? Play : undefined}
            disabled={last && busy}
            onClick={last ? runSample : () => setIndex(index + 1)}
          >
            {last ? 'Run the sample' : 'Continue'}
          </Btn>
        </>
      }
    >
      <p className="muted">{text}</p>
      {content}
    </Dialog>
  )
}

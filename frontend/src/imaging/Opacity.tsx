import { Field } from '../components/Field'
import { Slider } from '../components/Slider'

/** How much an overlay hides of the image behind it. */
export function Opacity(props: { value: number; onChange: (opacity: number) => void }) {
  return <Field label="Opacity">{(id) => <Slider id={id} min={0} max={1} step={0.05} {...props} />}</Field>
}

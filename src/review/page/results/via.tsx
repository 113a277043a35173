// The choice of a host and a bridge, which the checks and the device tree share.
import { LANE_CHOICES, offeredChains, optionApplies } from '../../via.ts'
import type { Session } from '../session.ts'

function Choice(props: { session: Session; name: string; label: string; choices: readonly string[] }) {
  const { session, name, label, choices } = props
  const chosen = session.chosen.value
  if (choices.length === 0 || !optionApplies(name, chosen)) return null
  return (
    <label title={`--${name}`}>
      {label}
      <select
        value={chosen[name] ?? ''}
        onChange={(event) => session.change('options', { [name]: event.currentTarget.value || undefined })}
      >
        <option value="">Not given</option>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice.replace(',', ' → ')}
          </option>
        ))}
      </select>
    </label>
  )
}

export function ViaChoices({ session }: { session: Session }) {
  return (
    <>
      <Choice session={session} name="via" label="Host and bridge" choices={offeredChains(session.panel.value)} />
      <Choice session={session} name="bridge-lanes" label="Bridge lanes" choices={LANE_CHOICES} />
    </>
  )
}
